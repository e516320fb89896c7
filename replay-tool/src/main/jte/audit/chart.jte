@import io.uncross.replay.report.Chart
@import static io.uncross.replay.report.HtmlTemplates.rounded
@param Chart chart
<svg viewBox="0 0 ${Chart.WIDTH} ${Chart.HEIGHT}" role="img" aria-label="${chart.name()} over time">
@for(var tick : chart.ticks())
  <path class="grid" d="M${Chart.LEFT} ${rounded(tick.y())}H${Chart.RIGHT}"/>
  <text x="${Chart.LEFT - 6}" y="${rounded(tick.y() + 4)}" text-anchor="end">${tick.label()}</text>
@endfor
<text x="${Chart.LEFT}" y="${Chart.HEIGHT - 6}" text-anchor="start">${chart.startLabel()}</text>
<text x="${Chart.RIGHT}" y="${Chart.HEIGHT - 6}" text-anchor="end">${chart.endLabel()}</text>
@for(var line : chart.lines())
  <path class="${line.style()}" d="${line.path()}"/>
@endfor
@for(var point : chart.points())
  <path class="range" d="M${rounded(point.x())} ${rounded(point.lowY())}V${rounded(point.highY())}"/>
  <circle cx="${rounded(point.x())}" cy="${rounded(point.lastY())}" r="${point.radius()}"><title>${point.tooltip()}</title></circle>
@endfor
@for(var bar : chart.bars())
  <rect class="${bar.style()}" x="${rounded(bar.x())}" y="${rounded(bar.y())}" width="${rounded(bar.width())}" height="${rounded(bar.height())}"><title>${bar.tooltip()}</title></rect>
@endfor
</svg>
