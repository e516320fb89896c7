package io.uncross.perf.harness;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.IoUtil;

/** A temporary directory and the processes that work in it. Both go when it is closed, and also on Ctrl-C. */
public final class TempWorkspace implements AutoCloseable {
    private final Path directory;
    private final List<ChildProcess> children = new ArrayList<>();
    private final Thread hook = new Thread(this::clear, "uncross-perf-cleanup");
    private boolean cleared;
    private int names;

    public TempWorkspace(Path parent) {
        try {
            directory = Files.createTempDirectory(parent, "uncross-perf-").toAbsolutePath();
        } catch (IOException e) {
            throw UncrossException.unusable("cannot make a directory in " + parent, e);
        }
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** A path in the directory that nothing has yet. */
    public Path newPath(String stem) {
        return directory.resolve(stem + "-" + ++names);
    }

    /** Refuses, with this advice, a disk that has less than so much free. */
    public void requireRoom(long bytes, String advice) throws IOException {
        if (Files.getFileStore(directory).getUsableSpace() < bytes) {
            throw UncrossException.unusable(
                    directory.getParent() + " needs " + bytes / 1_000_000 + " MB free; " + advice);
        }
    }

    /** Starts a process, under a name for messages such as "the node". */
    public synchronized ChildProcess start(String name, List<String> command) throws IOException {
        if (cleared) {
            throw UncrossException.failed("stopped before " + name + " could start");
        }
        ChildProcess child = new ChildProcess(name, command, newPath("log"));
        children.add(child);
        return child;
    }

    @Override
    public void close() {
        clear();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and finds its work done.
        }
    }

    private synchronized void clear() {
        cleared = true;
        children.forEach(ChildProcess::close);
        IoUtil.delete(directory.toFile(), true);
    }
}
