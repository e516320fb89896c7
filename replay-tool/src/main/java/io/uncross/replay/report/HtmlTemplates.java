package io.uncross.replay.report;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.html.OwaspHtmlTemplateOutput;
import gg.jte.output.StringOutput;
import io.uncross.protocol.io.ControlCharacters;
import org.jspecify.annotations.Nullable;

/**
 * Renders the jte templates that the build compiled from a module's {@code src/main/jte}. Every value is escaped for
 * its place in the page, and its control characters are spelt out.
 */
public final class HtmlTemplates {
    private static final TemplateEngine ENGINE = TemplateEngine.createPrecompiled(ContentType.Html);

    private HtmlTemplates() {}

    /** The model is the template's one parameter. */
    public static String render(String template, Record model) {
        StringOutput page = new StringOutput();
        ENGINE.render(template, model, new OwaspHtmlTemplateOutput(page) {
            @Override
            public void writeUserContent(@Nullable String text) {
                super.writeUserContent(text == null ? null : ControlCharacters.escape(text));
            }
        });
        return page.toString();
    }

    /** A coordinate or a percentage, to one place. */
    public static double rounded(double value) {
        return Math.rint(value * 10) / 10;
    }
}
