@import io.uncross.perf.latency.PercentilePlot
@import static io.uncross.perf.latency.PercentilePlot.BOTTOM
@import static io.uncross.perf.latency.PercentilePlot.LEFT
@import static io.uncross.perf.latency.PercentilePlot.RIGHT
@import static io.uncross.perf.latency.PercentilePlot.TOP
@import static io.uncross.replay.report.HtmlTemplates.rounded
@param PercentilePlot plot
<div class="scroll"><svg class="plot" viewBox="-12 0 912 424" role="img" aria-label="Latency by percentile">
@for(var tick : plot.percentiles())
  <path class="grid" d="M${rounded(tick.position())} ${TOP}V${BOTTOM}"/>
  <text x="${rounded(tick.position())}" y="${BOTTOM + 20}" text-anchor="middle">${tick.label()}</text>
@endfor
@for(var tick : plot.latencies())
  <path class="grid" d="M${LEFT} ${rounded(tick.position())}H${RIGHT}"/>
  <text x="${LEFT - 8}" y="${rounded(tick.position() + 4)}" text-anchor="end">${tick.label()}</text>
@endfor
<text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 46}" text-anchor="middle">Share of orders that were this fast or faster</text>
@for(var curve : plot.curves())
  <polyline class="${curve.style()}" points="${curve.points()}"><title>${curve.label()}</title></polyline>
@endfor
</svg></div>
<ul class="legend">
@for(var curve : plot.curves())
  <li><svg viewBox="0 0 32 8"><path d="M0 4H32" class="${curve.style()}"/></svg><span>${curve.label()} <code class="muted">${curve.name()}</code></span></li>
@endfor
</ul>
