package io.uncross.protocol.codegen;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import uk.co.real_logic.sbe.SbeTool;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.ir.IrEncoder;
import uk.co.real_logic.sbe.xml.IrGenerator;
import uk.co.real_logic.sbe.xml.ParserOptions;
import uk.co.real_logic.sbe.xml.XmlSchemaParser;

/**
 * Runs SBE's generator once for each version of the schema, so that a message's codecs never change.
 *
 * <p>A program that was written for {@code FundEncoder} sizes its buffer for the fields that it knew, and sets only
 * those. A longer message under that name would overrun the buffer, or send its stale bytes as the new field. So a
 * message that gains fields in version 1 gets a second pair of codecs, {@code FundV1Encoder} and {@code FundV1Decoder}.
 */
public final class CodecGenerator {
    private static final String SINCE = "sinceVersion";
    private static final String MESSAGE = "sbe:message";

    private CodecGenerator() {}

    /** Takes the schema's file, and the folder for the sources and the compiled schema. */
    public static void main(String[] arguments) throws Exception {
        Document schema = read(Path.of(arguments[0]));
        Path output = Files.createDirectories(Path.of(arguments[1]));
        // Version 0 comes last, so that the shared types, the header among them, are stamped with it.
        for (int version = versionOf(schema); version >= 0; version--) {
            SbeTool.generate(compile(changesOf(schema, version)), output.toString(), "Java");
        }
        try (IrEncoder encoder = new IrEncoder(output.resolve("uncross.sbeir").toString(), compile(schema))) {
            encoder.encode();
        }
    }

    /** The schema as one document, with the files that it includes. */
    public static Document read(Path file) throws Exception {
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    }

    public static Ir compile(Document schema) throws Exception {
        ByteArrayOutputStream xml = new ByteArrayOutputStream();
        TransformerFactory.newInstance().newTransformer().transform(new DOMSource(schema), new StreamResult(xml));
        // It would warn of field names that are keywords in other languages. Errors still stop it.
        ParserOptions options =
                ParserOptions.builder().stopOnError(true).suppressOutput(true).build();
        return new IrGenerator().generate(XmlSchemaParser.parse(new ByteArrayInputStream(xml.toByteArray()), options));
    }

    /** The messages that a version added or extended, as that version has them. Enums keep all their values. */
    private static Document changesOf(Document whole, int version) {
        Document schema = (Document) whole.cloneNode(true);
        Element root = schema.getDocumentElement();
        root.setAttribute("version", Integer.toString(version));
        elements(root, "validValue").forEach(value -> value.removeAttribute(SINCE));
        elements(root, "field").stream().filter(field -> since(field) > version).forEach(CodecGenerator::remove);
        for (Element message : elements(root, MESSAGE)) {
            boolean extended = elements(message, "field").stream().anyMatch(field -> since(field) == version);
            if (since(message) < version && extended) {
                message.setAttribute("name", message.getAttribute("name") + "V" + version);
            } else if (since(message) != version) {
                remove(message);
            }
        }
        return schema;
    }

    private static int versionOf(Document schema) {
        return Integer.parseInt(schema.getDocumentElement().getAttribute("version"));
    }

    private static int since(Element element) {
        return element.hasAttribute(SINCE) ? Integer.parseInt(element.getAttribute(SINCE)) : 0;
    }

    private static void remove(Element element) {
        element.getParentNode().removeChild(element);
    }

    private static List<Element> elements(Element parent, String tag) {
        NodeList nodes = parent.getElementsByTagName(tag);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> (Element) nodes.item(i))
                .toList();
    }
}
