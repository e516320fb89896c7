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
<dl>
@for(var fact : page.report().facts().entrySet())
  <dt>${fact.getKey()}</dt><dd>${fact.getValue()}</dd>
@endfor
</dl>
@for(var plot : page.plots())
  <h2>At ${ResultTable.count(plot.rate())} orders a second${plot.ofDefaultNodes() ? ", with default flags" : ""}</h2>
  @template.latency.plot(plot = plot)
@endfor
<h2>Figures</h2>
@for(var table : page.report().tables())
  <div class="scroll"><table>
    <tr>@for(String heading : table.headings())<th>${heading}</th>@endfor</tr>
    @for(var row : table.body())
      <tr>@for(String cell : row)<td>${cell}</td>@endfor</tr>
    @endfor
  </table></div>
@endfor
@for(String note : page.report().notes())
  <p>${note}</p>
@endfor
</body>
</html>
