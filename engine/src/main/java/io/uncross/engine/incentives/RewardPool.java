package io.uncross.engine.incentives;

import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.RewardPoolEncoder;
import java.util.List;

/** The most that one period of a campaign pays. Its time is its start, or once it is vesting, its end. */
record RewardPool(long time, List<Reward> rewards) {
    /** The most denoms in one pool, so that its event has a bounded length. */
    static final int MAX_DENOMS = 100;

    record Reward(int denom, Decimal amount) {}

    void publish(EventEncoder events, boolean vesting) {
        int length = RewardPoolEncoder.RewardsEncoder.sbeHeaderSize()
                + rewards.size() * RewardPoolEncoder.RewardsEncoder.sbeBlockLength();
        RewardPoolEncoder.RewardsEncoder group = events.start(new RewardPoolEncoder(), EventSink.PUBLIC, length)
                .vesting(EventEncoder.bool(vesting))
                .time(time)
                .rewardsCount(rewards.size());
        rewards.forEach(
                reward -> reward.amount.putInto(group.next().denom(reward.denom).amount()));
    }

    void write(StateWriter out) {
        out.putLong(time).putAll(rewards, reward -> out.putInt(reward.denom).putDecimal(reward.amount));
    }

    static RewardPool read(StateReader in) {
        return new RewardPool(in.getLong(), in.getList(() -> new Reward(in.getInt(), in.getDecimal())));
    }
}
