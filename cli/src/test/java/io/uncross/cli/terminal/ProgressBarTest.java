package io.uncross.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    private static final String WIPE = "\r\u001b[K";

    private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
    private long nanos;

    @Test
    void longWorkOnATerminalShowsItsShareAndTheTimeLeftAndIsWipedAtTheEnd() {
        work(true, 2000);

        assertThat(screen.toString(UTF_8))
                .isEqualTo(WIPE + "a\\u001bb [######------------------------] 20%, 8 s left" + WIPE);
    }

    @Test
    void shortWorkAndWorkOffATerminalShowNothing() {
        work(true, 400);
        work(false, 2000);

        assertThat(screen.size()).isZero();
    }

    private void work(boolean terminal, long millis) {
        try (ProgressBar bar =
                new ProgressBar("a\u001bb", new PrintStream(screen, true, UTF_8), terminal, () -> nanos)) {
            nanos += TimeUnit.MILLISECONDS.toNanos(millis);
            bar.update(20, 100);
            bar.update(21, 100);
        }
    }
}
