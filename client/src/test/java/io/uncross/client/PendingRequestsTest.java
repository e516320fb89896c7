package io.uncross.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class PendingRequestsTest {
    @Test
    void aFullWindowRefusesWhereverItWrapsAndTakesMoreOnceAnswered() {
        PendingRequests requests = new PendingRequests();
        UnsafeBuffer request = new UnsafeBuffer(new byte[4096]);
        SplittableRandom random = new SplittableRandom(1);
        long taken = 0;
        long refused = 0;
        for (int i = 0; i < 200_000; i++) {
            long number = requests.add(request, 0, random.nextInt(16, request.capacity()));
            if (number == Session.FULL) {
                refused++;
                requests.onAnswer();
            } else {
                assertThat(number).isEqualTo(++taken);
            }
        }
        assertThat(refused).isGreaterThan(90_000);
        assertThat(taken).isGreaterThan(90_000);
    }
}
