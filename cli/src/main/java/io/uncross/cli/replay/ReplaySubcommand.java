package io.uncross.cli.replay;

import io.uncross.cli.terminal.ProgressBar;
import io.uncross.cli.terminal.Terminal;
import io.uncross.journal.History;
import io.uncross.protocol.text.Times;
import io.uncross.replay.Progress;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.TypeConversionException;

/** What the subcommands of {@code replay} share: the directory, a progress bar and buffered output. */
abstract class ReplaySubcommand implements Callable<Integer> {
    static final String TIME_HELP = "Unix seconds, or ISO 8601 such as 2024-01-01T09:30:00Z.";

    private static final int OUTPUT_BUFFER_BYTES = 64 * 1024;

    @Mixin
    JournalOptions journal = new JournalOptions();

    /** Returns the exit status. */
    abstract int run(History history, Progress progress, OutputStream out) throws IOException;

    /** Whether results come during the replay, where a bar on the same terminal would get in their way. */
    boolean streams() {
        return false;
    }

    @Override
    public final Integer call() throws IOException {
        History history = journal.open();
        ProgressBar bar = new ProgressBar("Replaying");
        try {
            boolean shared = Terminal.outputIsInteractive();
            OutputStream out = new BufferedOutputStream(System.out, OUTPUT_BUFFER_BYTES) {
                @Override
                public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
                    if (shared) {
                        bar.close();
                    }
                    super.write(bytes, offset, length);
                }
            };
            int status = run(history, shared && streams() ? Progress.NONE : bar::update, out);
            out.flush();
            return status;
        } finally {
            bar.close();
        }
    }

    /** A time as a command file may give it. A fraction of a second is dropped, as it is from the time of a block. */
    static final class Time implements ITypeConverter<Long> {
        @Override
        public Long convert(String typed) {
            try {
                return Times.parse(typed.replaceFirst("(?<=:\\d\\d|^\\d{1,12})\\.\\d+(?![\\deE])", ""));
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }

    /** The same for the end of a period, where a date means the last second of that day. */
    static final class EndTime implements ITypeConverter<Long> {
        @Override
        public Long convert(String typed) {
            boolean isDate = typed.strip().matches("\\d{4}-\\d\\d-\\d\\d");
            return new Time().convert(typed) + (isDate ? Duration.ofDays(1).toSeconds() - 1 : 0);
        }
    }

    /** A block or a sequence. */
    static final class Count implements ITypeConverter<Long> {
        @Override
        public Long convert(String typed) {
            if (!typed.matches("[0-9]{1,18}")) {
                throw new TypeConversionException("'" + typed + "' is not a whole number of 0 or more");
            }
            return Long.parseLong(typed);
        }
    }
}
