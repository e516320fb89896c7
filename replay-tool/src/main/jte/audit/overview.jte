@import io.uncross.replay.report.AuditPage
@import static io.uncross.replay.report.AuditPage.brief
@import static io.uncross.replay.report.AuditPage.grouped
@param AuditPage.Overview overview
<div class="cards">
@for(var quote : overview.trading())
  <div><span>Volume in ${quote.denom()}</span><strong title="${grouped(quote.volume())}">${brief(quote.volume())}</strong></div>
  <div>
    <span>Fees earned in ${quote.denom()}</span><strong title="${grouped(quote.feesEarned())}">${brief(quote.feesEarned())}</strong>
    <span>of ${brief(quote.feesPaid())} paid</span>
  </div>
@endfor
  <div><span>Liquidations</span><strong>${grouped(overview.liquidations())}</strong></div>
  <div><span>Halts and closings</span><strong>${grouped(overview.stops())}</strong></div>
  <div><span>Operators' actions</span><strong>${grouped(overview.actionCount())}</strong></div>
</div>
<p class="note">The exchange earns the fees that traders pay, less their rebates and the fee recipients' shares.</p>

<h2>Largest accounts</h2>
<p class="note">Those that traded most and those that hold most. A balance leaves out the margin in positions.</p>
@for(var quote : overview.trading())
  @if(!quote.largest().isEmpty())
    <div class="wide"><table class="list">
      <tr><th>Account</th><th>Volume in ${quote.denom()}</th><th>Fees paid</th><th>Balance</th></tr>
      @for(var row : quote.largest())
        <tr>
          <td>${row.account()}</td>
          <td title="${grouped(row.volume())}">${brief(row.volume())}</td>
          <td title="${grouped(row.fees())}">${brief(row.fees())}</td>
          <td title="${grouped(row.balance())}">${brief(row.balance())}</td>
        </tr>
      @endfor
    </table></div>
  @endif
@endfor

<h2>Halts and settlements</h2>
@if(overview.halts().count() == 0)
  <p class="note">No market was halted, paused or settled.</p>
@else
  @template.audit.log(log = overview.halts(), subject = "Market", text = "What happened")
@endif

<h2>Operators' actions</h2>
@if(overview.actions().isEmpty())
  <p class="note">The operator sent nothing but blocks.</p>
@else
  <div class="wide"><table class="list actions">
    <tr><th>Command</th><th>Key</th><th>Accepted</th><th>Refused</th><th>Last sent</th></tr>
    @for(var row : overview.actions())
      <tr>
        <td>${row.op()}</td>
        <td>${row.key().isEmpty() ? "no session" : row.key()}</td>
        <td>${grouped(row.accepted())}</td>
        <td>${grouped(row.refused())}</td>
        <td>${row.lastUtc().isEmpty() ? "before block 1" : row.lastUtc()}</td>
      </tr>
    @endfor
  </table></div>
  <details>
    <summary>The latest changes in full, without payments, prices and commands for accounts</summary>
    @template.audit.log(log = overview.changes(), subject = "Key", text = "Command")
  </details>
@endif
