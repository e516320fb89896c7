package io.uncross.journal;

import static io.uncross.engine.pipeline.ScriptedGateway.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.Journal;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.Replica;
import io.uncross.engine.pipeline.ScriptedGateway;
import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.engine.pipeline.ThreadLayout;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.wire.DocumentContext;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Asks the kernel whether a record's pages are dirty at the moment when its command counts as durable: at the answer
 * under sync, and after the force under async. Wherever one thread appends and another forces, the test makes their
 * worst order happen each time: a force just before Chronicle closes the document, and so writes its header.
 */
class ForcedPagesTest {
    private static final int ITEMS_OF_A_LONG_RECORD = 200;

    private final List<Long> dirtyKib = new CopyOnWriteArrayList<>();
    private SegmentWriter writer;
    private volatile Thread forcingThread;
    private volatile long recordStart;
    private final AtomicInteger sent = new AtomicInteger();
    private final AtomicInteger documentsClosed = new AtomicInteger();

    @TempDir
    Path data;

    @ParameterizedTest
    @CsvSource({
        "SHARED, SYNC",
        "ADAPTIVE, SYNC",
        "SPLIT, SYNC",
        "DEDICATED, SYNC",
        "SHARED, ASYNC",
        "SPLIT, ASYNC",
        "DEDICATED, ASYNC"
    })
    void noPageOfADurableRecordIsDirty(ThreadLayout layout, Durability durability) throws Exception {
        DirtyPages.assumeCountedIn(data);
        DirectBuffer small = SpotCommands.cancelAll(SpotCommands.ALICE);
        DirectBuffer large = SpotCommands.bids(SpotCommands.ALICE, ITEMS_OF_A_LONG_RECORD);
        List<DirectBuffer> commands = List.of(small, large, large, small, small, large);
        PipelineSettings settings = new PipelineSettings()
                .manualBlocks()
                .ringSlots(8)
                .threads(layout)
                .durability(durability);

        try (DataDirectory directory = DataDirectory.open(data, warning -> {});
                Pipeline pipeline = new Pipeline(settings, directory.replica(), watched(directory.journal()))) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline, () -> {
                if (durability == Durability.SYNC) {
                    measureOnce();
                }
                return false;
            });
            await(() -> forcingThread != null);
            for (DirectBuffer command : commands) {
                recordStart = writer.size();
                int sequence = sent.incrementAndGet();
                gateway.send(List.of(command));
                await(() -> pipeline.counters().released() == sequence
                        && pipeline.counters().forced() == sequence);
                measureOnce();
            }
            assertThat(documentsClosed).hasValue(commands.size());
        }
        assertThat(dirtyKib).hasSameSizeAs(commands).containsOnly(0L);
    }

    private void measureOnce() {
        if (dirtyKib.size() < sent.get()) {
            dirtyKib.add(DirtyPages.kibOf(writer.segment().file(), recordStart, writer.size()));
        }
    }

    private Journal watched(Journal journal) throws ReflectiveOperationException {
        writer = (SegmentWriter) field(ChronicleJournal.class, "current").get(journal);
        Field appenderField = field(SegmentWriter.class, "appender");
        Object appender = appenderField.get(writer);
        appenderField.set(writer, proxy(ExcerptAppender.class, (self, method, arguments) -> {
            Object result = method.invoke(appender, arguments);
            return result instanceof DocumentContext document ? forcedBeforeClose(document) : result;
        }));
        return new Journal() {
            @Override
            public void append(long firstSequence, int count, DirectBuffer commands, int length) throws IOException {
                journal.append(firstSequence, count, commands, length);
            }

            @Override
            public void appendDigest(long sequence, long digest) throws IOException {
                journal.appendDigest(sequence, digest);
            }

            @Override
            public void force(long sequence) throws IOException {
                forcingThread = Thread.currentThread();
                synchronized (dirtyKib) {
                    journal.force(sequence);
                }
            }

            @Override
            public boolean snapshotDue() {
                return false;
            }

            @Override
            public void snapshot(Replica replica) throws IOException {
                journal.snapshot(replica);
            }
        };
    }

    private DocumentContext forcedBeforeClose(DocumentContext document) {
        return proxy(DocumentContext.class, (self, method, arguments) -> {
            if (method.getName().equals("close")) {
                documentsClosed.incrementAndGet();
                if (!Thread.currentThread().equals(forcingThread)) {
                    synchronized (dirtyKib) {
                        writer.force();
                    }
                }
            }
            return method.invoke(document, arguments);
        });
    }

    private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
        Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
