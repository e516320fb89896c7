package io.uncross.gateway.limits;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AccountQuotaTest {
    @Test
    void evenTheOperatorsReadKeyHasOnlyAFewCommandsJournaled() {
        AccountQuota quota = new AccountQuota(true, new GatewayLimits(), 0);

        assertThat(commandsTaken(quota, 0)).isEqualTo(200);
        assertThat(commandsTaken(quota, SECONDS.toNanos(1))).isEqualTo(10);
        assertThat(quota.hasRoomForCommand(SECONDS.toNanos(1))).isTrue();
    }

    private static long commandsTaken(AccountQuota quota, long nowNanos) {
        return IntStream.range(0, 1000)
                .filter(attempt -> quota.tryCommandOfReadKey(nowNanos))
                .count();
    }
}
