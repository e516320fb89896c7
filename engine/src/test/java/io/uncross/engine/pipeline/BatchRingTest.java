package io.uncross.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.lmax.disruptor.Sequence;
import org.junit.jupiter.api.Test;

class BatchRingTest {
    @Test
    void theWriterGetsTheBatchThatWasReadLastAndNeverOneThatIsUnread() {
        BatchRing<int[]> ring = new BatchRing<>(4, () -> new int[1]);
        Sequence fast = new Sequence();
        Sequence slow = new Sequence();
        ring.addReader(fast);
        ring.addReader(slow);
        for (int slot = 0; slot < 4; slot++) {
            ring.publish(ring.acquire());
        }
        fast.set(3);
        assertThat(ring.acquire()).isNull();
        assertThat(ring.fill()).isEqualTo(1);

        slow.set(1);
        assertThat(ring.acquire()).isSameAs(ring.get(1));
        assertThat(ring.acquire()).isSameAs(ring.get(0));
        assertThat(ring.acquire()).isNull();
    }
}
