package io.uncross.cli.client;

import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.text.CommandReader;
import io.uncross.protocol.text.TextCommand;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Reads commands on a thread of its own, so that a session stays alive while standard input is quiet. */
final class CommandPrefetcher implements AutoCloseable {
    private static final int CAPACITY = 256;

    private final BlockingQueue<TextCommand> commands = new ArrayBlockingQueue<>(CAPACITY);
    private final CompletableFuture<@Nullable Void> end = new CompletableFuture<>();
    private final Thread thread;
    private volatile long position;

    /** Closes the input at its end. */
    CommandPrefetcher(TextInput input) {
        input.beforeRead(() -> position = input.position());
        thread = new Thread(() -> read(input), "uncross-reader");
        thread.setDaemon(true);
        thread.start();
    }

    /** The next command if it has been read. After the last good one it throws whatever stopped the reader. */
    @Nullable
    TextCommand peek() {
        boolean failed = end.isCompletedExceptionally();
        TextCommand next = commands.peek();
        if (next == null && failed) {
            try {
                end.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            }
        }
        return next;
    }

    void remove() {
        commands.remove();
    }

    /** How many bytes have been read. */
    long position() {
        return position;
    }

    boolean hasEnded() {
        return end.isDone() && !end.isCompletedExceptionally() && commands.isEmpty();
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void read(TextInput input) {
        try (CommandReader reader = new CommandReader(input)) {
            for (TextCommand command = reader.next(); command != null; command = reader.next()) {
                commands.put(command);
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            end.completeExceptionally(e);
        }
        end.complete(null);
    }
}
