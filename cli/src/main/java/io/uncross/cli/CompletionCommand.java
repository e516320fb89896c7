package io.uncross.cli;

import java.util.List;
import java.util.Locale;
import java.util.stream.StreamSupport;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Prints a script that completes commands and options in bash and zsh.",
        footer = {"", "Example:", "  source <(uncross completion)"})
final class CompletionCommand implements Runnable {
    @Spec
    private CommandSpec self = CommandSpec.create();

    @Override
    public void run() {
        CommandLine root = self.root().commandLine();
        offerWordsInLowerCase(root.getCommandSpec());
        System.out.print(AutoComplete.bash("uncross", root));
    }

    /** An enum's values are offered by their Java names, while the help and the docs spell them in lower case. */
    private static void offerWordsInLowerCase(CommandSpec command) {
        for (OptionSpec option : List.copyOf(command.options())) {
            if (option.completionCandidates() != null) {
                List<String> words = StreamSupport.stream(
                                option.completionCandidates().spliterator(), false)
                        .map(word -> word.toLowerCase(Locale.ROOT))
                        .toList();
                command.remove(option)
                        .addOption(
                                option.toBuilder().completionCandidates(words).build());
            }
        }
        command.subcommands().values().forEach(child -> offerWordsInLowerCase(child.getCommandSpec()));
    }
}
