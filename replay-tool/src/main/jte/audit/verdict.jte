@import io.uncross.replay.VerificationResult
@import static io.uncross.replay.report.AuditPage.grouped
@param VerificationResult verdict
<section class="verdict ${verdict.ok() ? "ok" : "failed"}">
  @if(verdict.ok())
    <h2>Verified</h2>
    <p>Every record is intact, the replay matches every digest and snapshot, and money is conserved.</p>
  @else
    <h2>Verification failed</h2>
    <p>${verdict.fault()}. This page shows only what came before.</p>
  @endif
</section>
@if(!verdict.warnings().isEmpty())
  <section class="verdict warned">
    <h2>Warnings</h2>
    <p>Rules version 1 allowed these, so they do not change the verdict.</p>
    <ul>
    @for(var warning : verdict.warnings())
      <li>At sequence ${warning.sequence()}: ${warning.message()}.</li>
    @endfor
    </ul>
    @if(verdict.warningsOmitted() > 0)
      <p>${grouped(verdict.warningsOmitted())} more are not shown.</p>
    @endif
  </section>
@endif
