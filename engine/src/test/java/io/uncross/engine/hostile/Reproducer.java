package io.uncross.engine.hostile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The commands that lead to a finding, as a file that {@code uncross run} takes. */
record Reproducer(int firstRules, List<Command> commands, Finding finding) {
    static Reproducer of(CheckedExchange exchange, Finding finding) {
        return new Reproducer(
                exchange.firstRules(), List.copyOf(exchange.commands().subList(0, finding.line())), finding);
    }

    /** Leaves out ever shorter runs of commands for as long as the finding stays, replaying about so many commands in all. */
    Reproducer shrunk(int budget) {
        Reproducer best = this;
        int spent = 0;
        for (int length : List.of(128, 64, 32, 16, 8, 4, 2, 1, 3, 2, 1)) {
            int stride = length <= 3 ? 1 : length;
            int end = best.commands.size() - 1;
            while (end >= length && spent < budget) {
                spent += best.commands.size();
                Optional<Reproducer> shorter = best.without(end - length, end);
                best = shorter.orElse(best);
                end = Math.min(end - (shorter.isPresent() ? length : stride), best.commands.size() - 1);
            }
        }
        return best;
    }

    /** Three lines come before the commands, and a {@code state} after them. */
    void write(Path file, long seed) throws IOException {
        List<String> lines = new ArrayList<>();
        lines.add("# Seed " + seed + ". The last command before the state breaks an invariant under rules "
                + finding.rulesVersion() + ".");
        lines.add("# " + finding.toString().replace('\n', ' '));
        lines.add(Command.op("require_rules_version")
                .with("rules_version", firstRules)
                .toString());
        commands.forEach(command -> lines.add(command.toString()));
        lines.add(Command.op("state").toString());
        Files.write(file, lines);
    }

    private Optional<Reproducer> without(int from, int to) {
        CheckedExchange exchange = new CheckedExchange(firstRules, new Coverage());
        commands.subList(0, from).forEach(exchange::apply);
        commands.subList(to, commands.size()).forEach(exchange::apply);
        return exchange.findings().stream()
                .filter(found -> found.signature().equals(finding.signature()))
                .findFirst()
                .map(found -> of(exchange, found));
    }
}
