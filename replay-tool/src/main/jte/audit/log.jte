@import io.uncross.replay.report.LatestEntries
@import static io.uncross.replay.report.AuditPage.grouped
@param LatestEntries log
@param String subject
@param String text
<div class="wide"><table class="list log">
  <tr><th>Time</th><th>Block</th><th>Sequence</th><th>${subject}</th><th>${text}</th></tr>
  @for(var line : log.lines())
    <tr><td>${line.utc()}</td><td>${line.block()}</td><td>${line.sequence()}</td><td>${line.subject()}</td><td>${line.text()}</td></tr>
  @endfor
</table></div>
@if(log.count() > log.lines().size())
  <p class="note">These are the latest ${log.lines().size()} of ${grouped(log.count())}. <code>uncross replay export</code> has them all.</p>
@endif
