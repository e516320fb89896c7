@import io.uncross.perf.harness.ResultTable
@import io.uncross.perf.latency.LatencyPage
@param LatencyPage page
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Uncross latency</title>
  @template.latency.style()
</head>
<body>
<h1>Uncross latency</h1>
@for(String failure : page.report().failures())
  <p class="failure">Failed: ${failure}.</p>
@endfor
<div class="results">
@for(var headline : page.headlines())
  <section>
    <p><strong>${headline.median()}</strong> median</p>
    <p>99% within ${headline.p99()}, and 99.9% within ${headline.p999()}</p>
    <p class="muted">${headline.title()}</p>
  </section>
@endfor
</div>
@for(var plot : page.plots())
  <h2>At ${ResultTable.count(plot.rate())} orders a second${plot.ofDefaultNodes() ? ", with default flags" : ""}</h2>
  @template.latency.plot(plot = plot)
@endfor
<h2>Figures</h2>
<p class="muted">The legends above explain the names. p50 is the median, and a figure named A_vs_B is A divided by B.</p>
@for(var table : page.report().tables())
  <div class="scroll"><table>
    <tr>@for(String heading : table.headings())<th>${heading}</th>@endfor</tr>
    @for(var row : table.body())
      @if(LatencyPage.wasMeasured(row))
        <tr>@for(String cell : row)<td>${cell}</td>@endfor</tr>
      @endif
    @endfor
  </table></div>
@endfor
<h2>Method</h2>
<dl>
@for(var fact : page.report().facts().entrySet())
  <dt>${fact.getKey()}</dt><dd>${fact.getValue()}</dd>
@endfor
</dl>
@for(String note : page.report().notes())
  <p>${note}</p>
@endfor
</body>
</html>
