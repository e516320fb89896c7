package io.uncross.replay.report;

import java.util.List;

/** The shapes that the template {@code audit/chart.jte} draws, in the coordinates of its SVG. */
public record Chart(
        String name,
        List<AxisTick> ticks,
        String startLabel,
        String endLabel,
        List<Line> lines,
        List<Point> points,
        List<Bar> bars) {
    public static final int WIDTH = 480;
    public static final int HEIGHT = 170;
    public static final int LEFT = 66;
    public static final int RIGHT = WIDTH - 6;
    static final int TOP = 8;
    static final int BOTTOM = HEIGHT - 24;

    /** A round value on the vertical axis. */
    public record AxisTick(double y, String label) {}

    /** A class of the style sheet, and the data of an SVG path. */
    public record Line(String style, String path) {}

    /** The lowest, the highest and the last price of a bucket. */
    public record Point(double x, double lowY, double highY, double lastY, double radius, String tooltip) {}

    public record Bar(String style, double x, double y, double width, double height, String tooltip) {}
}
