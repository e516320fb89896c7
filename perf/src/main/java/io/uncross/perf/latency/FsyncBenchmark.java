package io.uncross.perf.latency;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** The floor under a durable answer: the time to force one more record to disk. */
final class FsyncBenchmark {
    private static final int RECORD_BYTES = 100;
    private static final int MOST_FORCES = 20_000;

    private FsyncBenchmark() {}

    static Histogram measure(Path file, int seconds) throws IOException {
        Histogram histogram = LatencyRecorder.newHistogram();
        ByteBuffer record = ByteBuffer.allocateDirect(RECORD_BYTES);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            // Sparse and of its full length from the start, like the journal, so that no force has to store a length.
            channel.write(record, (long) MOST_FORCES * RECORD_BYTES);
            channel.force(true);
            long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
            for (int i = 0; i < MOST_FORCES && System.nanoTime() - end < 0; i++) {
                channel.write(record.clear().putLong(0, i + 1L));
                long start = System.nanoTime();
                channel.force(false);
                histogram.recordValue(System.nanoTime() - start);
            }
        }
        return histogram;
    }
}
