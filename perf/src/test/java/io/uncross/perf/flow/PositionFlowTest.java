package io.uncross.perf.flow;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PositionFlowTest {
    @Test
    void smallMovesLiquidateNobodyAndACrashLiquidatesEachLongOnceWithinTheBudget() {
        PositionFlow flow = new PositionFlow(50, 10);
        LiquidatingEngine engine = flow.setUp();
        flow.movePrice(100, engine);
        flow.bid(engine);
        assertThat(engine.liquidations()).isZero();

        flow.crash(engine);
        assertThat(engine.liquidations()).isEqualTo(32);
        flow.crash(engine);
        flow.crash(engine);
        assertThat(engine.liquidations()).isEqualTo(50);
    }
}
