package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the tutorial's commands in an empty directory, and compares what they print with what it shows. */
@Timeout(240)
class TutorialTest {
    private static final Pattern CODE_BLOCK = Pattern.compile("```(sh|text)\n(.*?)```", Pattern.DOTALL);

    @TempDir
    Path scratch;

    @Test
    void eachStepIsAcceptedAndPrintsWhatThePageShows() throws Exception {
        String program = Cli.command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Matcher block = CODE_BLOCK.matcher(Files.readString(Path.of("..", "docs", "tutorial.md")));
        String printed = "";
        int compared = 0;
        while (block.find()) {
            if (block.group(1).equals("sh")) {
                String script = "set -e\nuncross() { " + program + " \"$@\"; }\n" + block.group(2);
                printed = Cli.output(new ProcessBuilder("sh", "-c", script).directory(scratch.toFile()));
                assertThat(printed).doesNotContain("\"ok\":false");
            } else {
                assertThat(printed).containsSubsequence(partsBetweenEllipses(block.group(2)));
                compared++;
            }
        }
        assertThat(compared).isGreaterThanOrEqualTo(6);
    }

    private static List<String> partsBetweenEllipses(String shown) {
        return Pattern.compile("\\.{3}|\n")
                .splitAsStream(shown)
                .filter(part -> !part.isEmpty())
                .toList();
    }
}
