package io.uncross.engine.hostile;

/** The two symbols that name a price feed. */
record Feed(String base, String quote) {
    static Feed of(Command command) {
        return new Feed(command.text("base"), command.text("quote"));
    }

    Command command(String op) {
        return Command.op(op).with("base", base).with("quote", quote);
    }
}
