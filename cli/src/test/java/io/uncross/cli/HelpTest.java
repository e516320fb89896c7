package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class HelpTest {
    static Stream<Named<CommandLine>> commands() {
        return under(new CommandLine(Uncross.class));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("commands")
    void theHelpOfEveryCommandHasAnExampleOfIt(CommandLine command) {
        String help = command.getUsageMessage(CommandLine.Help.Ansi.OFF);

        assertThat(help).contains("Example");
        assertThat(help.substring(help.indexOf("Example")))
                .contains(command.getCommandSpec().qualifiedName());
    }

    @Test
    void completionOffersWordsAsTheHelpSpellsThem() throws Exception {
        assertThat(Cli.output("completion"))
                .contains("\"backoff\" \"yield\" \"spin\"", "\"orders_1m\"")
                .doesNotContain("ASYNC");
    }

    private static Stream<Named<CommandLine>> under(CommandLine command) {
        return Stream.concat(
                Stream.of(Named.of(command.getCommandSpec().qualifiedName(), command)),
                command.getSubcommands().values().stream().flatMap(HelpTest::under));
    }
}
