package io.uncross.protocol.schema;

import io.uncross.protocol.schema.Block.Shape;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The semanticType of each group, which SBE leaves out of the compiled schema. It is picked from the schema's source by
 * pattern, since starting an XML parser would cost every run of the program more than loading all the rest.
 */
final class GroupShapes {
    private static final Pattern FILE = Pattern.compile("<!ENTITY \\w+ SYSTEM \"([^\"]+)\"");
    private static final Pattern ELEMENT = Pattern.compile("<(sbe:message|group) name=\"(\\w+)\"([^>]*)>");
    private static final Pattern SHAPE = Pattern.compile("semanticType=\"(\\w+)\"");

    private final Map<String, Shape> shapes = new HashMap<>();

    GroupShapes() throws IOException {
        for (Matcher file = FILE.matcher(source("uncross.xml")); file.find(); ) {
            String message = "";
            for (Matcher element = ELEMENT.matcher(source(file.group(1))); element.find(); ) {
                Matcher shape = SHAPE.matcher(element.group(3));
                if (!element.group(1).equals("group")) {
                    message = element.group(2);
                } else if (shape.find()) {
                    shapes.put(
                            message + "." + element.group(2),
                            Shape.valueOf(shape.group(1).toUpperCase(Locale.ROOT)));
                }
            }
        }
    }

    Shape of(String message, String group) {
        return shapes.getOrDefault(message + "." + group, Shape.OBJECTS);
    }

    private static String source(String file) throws IOException {
        return new String(Schema.resource("/schema/" + file), StandardCharsets.UTF_8);
    }
}
