package io.uncross.protocol.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyEncodingGivesTheSameLinesWithOrWithoutAMarkOrGzip(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            byte[] bytes = (mark + "a,größe\r\n\n€😀\rlast").getBytes(Charset.forName(encoding));

            assertThat(lines(bytes)).containsExactly("a,größe", "", "€😀", "last");
            assertThat(lines(gzip(bytes))).containsExactly("a,größe", "", "€😀", "last");
        }
    }

    @Test
    void aFileOfNothingOrOfAMarkAloneHasNoLines() {
        assertThat(lines(new byte[0])).isEmpty();
        assertThat(lines("\uFEFF".getBytes(UTF_16LE))).isEmpty();
    }

    @Test
    void gzipFilesJoinedEndToEndAreReadWhole() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(gzip("a\n".getBytes(UTF_8)));
        joined.write(gzip("b\n".getBytes(UTF_8)));

        assertThat(lines(joined.toByteArray())).containsExactly("a", "b");
    }

    @Test
    void aCodePageIsRefusedAtItsLineAfterTheLinesBefore() {
        TextInput input = input("one\r\ntwo\r\ncafé noir\r\n".getBytes(ISO_8859_1));

        assertThat(input.readLine(80)).isEqualTo("one");
        assertThat(input.readLine(80)).isEqualTo("two");
        assertThatThrownBy(() -> input.readLine(80))
                .hasMessage("f: line 3: 0xe9 is not valid UTF-8 text; save the file as UTF-8");
    }

    @Test
    void aFileThatIsCutShortIsRefused() throws IOException {
        byte[] zipped = gzip("the first line\n".getBytes(UTF_8));

        assertThatThrownBy(() -> lines(Arrays.copyOf(zipped, zipped.length - 3)))
                .hasMessage("f: line 2: the gzip data is cut short");
        assertThatThrownBy(() -> lines(Arrays.copyOf("one€".getBytes(UTF_8), 5)))
                .hasMessageContaining("0xe282 is not");
    }

    @Test
    void aLineOverTheLimitIsRefused() {
        assertThat(lines("x".repeat(80).getBytes(UTF_8))).hasSize(1);
        assertThatThrownBy(() -> lines(("\n" + "x".repeat(81)).getBytes(UTF_8)))
                .hasMessage("f: line 2: the line is longer than 80 characters");
    }

    @Test
    void aFileThatCannotBeOpenedIsNamedWithTheCause(@TempDir Path folder) {
        assertThatThrownBy(() -> TextInput.open(folder.resolve("gone")))
                .hasMessageEndingWith("gone: no such file or directory");
        assertThatThrownBy(() -> TextInput.open(folder)).hasMessageEndingWith("it is a directory");
    }

    private static List<String> lines(byte[] bytes) {
        List<String> lines = new ArrayList<>();
        try (TextInput input = input(bytes)) {
            for (String line = input.readLine(80); line != null; line = input.readLine(80)) {
                lines.add(line);
            }
        }
        return lines;
    }

    /** A byte at a time, as a slow pipe may deliver them, so that every character is split. */
    private static TextInput input(byte[] bytes) {
        return new TextInput("f", new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
                return super.read(target, offset, Math.min(length, 1));
            }
        });
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(out)) {
            gzip.write(bytes);
        }
        return out.toByteArray();
    }
}
