@import io.uncross.replay.report.AuditPage
@import static io.uncross.replay.report.AuditPage.grouped
@import static io.uncross.replay.report.HtmlTemplates.rounded
@param AuditPage page
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
  <title>Uncross audit: ${page.title()}</title>
  @template.audit.style()
</head>
<body>
<main>
<h1>Audit of ${page.title()}</h1>
@if(page.period().isPresent())
  <p class="note">Blocks from ${page.period().get().first().toString()} to ${page.period().get().last().toString()}. Times are UTC.</p>
@endif
@template.audit.verdict(verdict = page.verdict())
@template.audit.overview(overview = page.overview())

<h2>Where the money is</h2>
@if(!page.verdict().ok())
  <p class="note">Not shown, since the journal did not verify.</p>
@elseif(page.denoms().isEmpty())
  <p class="note">Nothing has been funded.</p>
@else
  <div class="denoms">
  @for(var table : page.denoms())
    <table>
      <caption>${table.denom()}</caption>
      @for(var place : table.places())
        <tr><th>${place.name()}</th><td class="share"><span style="width:${rounded(place.percent())}%"></span></td><td>${grouped(place.amount())}</td></tr>
      @endfor
      <tr class="total"><th>Held in all</th><td class="share"></td><td>${grouped(table.total())}</td></tr>
      <tr><th>Funded less paid out</th><td class="share"></td><td>${grouped(table.supply())}</td></tr>
    </table>
  @endfor
  </div>
@endif

<h2>Markets</h2>
@if(page.markets().isEmpty())
  <p class="note">No market has been launched, so there are no prices, volume, funding or liquidations.</p>
@else
  <div class="wide"><table class="markets">
    <tr><th>Market</th><th>Kind</th><th>Status</th><th>Trades</th><th>Last price</th><th>Volume</th><th>Liquidations</th></tr>
    @for(var market : page.markets())
      <tr>
        <td>${market.ticker()}</td>
        <td>${market.kind()}</td>
        <td>${market.status()}</td>
        <td>${grouped(market.trades())}</td>
        <td>${market.lastPrice()}</td>
        <td>${market.volume()}</td>
        <td>${market.liquidations()}</td>
      </tr>
    @endfor
  </table></div>
@endif

@if(!page.charts().isEmpty())
  <h2>Prices, volume, funding and liquidations</h2>
  <p class="note">
    Each point or bar covers ${grouped(page.bucketSeconds())} s.
    @if(page.tradedMarkets() > page.charts().size())
      The ${page.charts().size()} busiest markets are drawn.
    @endif
  </p>
@endif
@for(var market : page.charts())
  <h3>${market.ticker()}</h3>
  <div class="charts">
  @for(var figure : market.figures())
    <figure>
      <figcaption>${figure.caption()}</figcaption>
      @if(figure.chart().isPresent())
        @template.audit.chart(chart = figure.chart().get())
      @else
        <p class="note">None.</p>
      @endif
    </figure>
  @endfor
  </div>
@endfor

<h2>What was checked</h2>
<section class="checked">
  <dl>
    <div><dt>Commands</dt><dd>${grouped(page.verdict().commands())}</dd></div>
    <div><dt>Of them refused</dt><dd>${grouped(page.verdict().refused())}</dd></div>
    <div><dt>Blocks</dt><dd>${grouped(page.verdict().blocks())}</dd></div>
    <div><dt>Rules version</dt><dd>${page.verdict().rulesVersion()}</dd></div>
    <div><dt>Digests compared</dt><dd>${grouped(page.verdict().digestsCompared())}</dd></div>
    <div><dt>Snapshots compared</dt><dd>${grouped(page.verdict().snapshotsCompared())}</dd></div>
  </dl>
  <p>SHA-256 through block ${page.verdict().hashedBlock()}: <code>${page.verdict().sha256()}</code></p>
</section>
</main>
</body>
</html>
