package io.uncross.gateway.limits;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.uncross.transport.TokenBucket;

/** What one account may make the node write and read, over all its sessions and however often they come and go. */
public final class AccountQuota {
    /** A command counts once more for each such length. */
    private static final int BYTES_PER_COMMAND = 256;

    private static final int REFUSAL_BURST = 20_000;
    private static final int READ_BYTES_PER_SECOND = 16 << 20;

    /** What even an empty answer counts for, since the engine may have looked through much to find nothing. */
    private static final int LEAST_READ_BYTES = 16 * 1024;

    private static final int LEAST_LOGONS_PER_SECOND = 50;

    /** A tenth of the history thread's time, in milliseconds. */
    private static final int REPLAY_MILLIS_PER_SECOND = 100;

    private static final int REPLAY_MILLIS_BURST = 10_000;
    private static final int LEAST_REPLAY_MILLIS = 100;

    private static final int READ_KEY_COMMANDS_PER_SECOND = 10;
    private static final int READ_KEY_COMMAND_BURST = 200;

    private final boolean unlimited;
    private final TokenBucket refusals;
    private final TokenBucket readBytes;
    private final TokenBucket logons;
    private final TokenBucket readKeyCommands;
    private final TokenBucket replayMillis;

    /** Any of these may yet be refused. */
    private long commandsInFlight;

    private long largeAnswerNanos = -1;

    AccountQuota(boolean unlimited, GatewayLimits limits, long nowNanos) {
        this.unlimited = unlimited;
        refusals = new TokenBucket(limits.refusals(), Math.max(REFUSAL_BURST, limits.refusals()), nowNanos);
        readKeyCommands = new TokenBucket(READ_KEY_COMMANDS_PER_SECOND, READ_KEY_COMMAND_BURST, nowNanos);
        readBytes = new TokenBucket(READ_BYTES_PER_SECOND, nowNanos);
        replayMillis = new TokenBucket(REPLAY_MILLIS_PER_SECOND, REPLAY_MILLIS_BURST, nowNanos);
        logons = new TokenBucket(Math.max(LEAST_LOGONS_PER_SECOND, limits.sessionsPerAccount()), nowNanos);
    }

    /** Whether the account could afford a refusal of one more command, beside all that are under way. */
    public boolean hasRoomForCommand(long nowNanos) {
        if (unlimited || refusals.hasMoreThan(commandsInFlight)) {
            return true;
        }
        refusals.refill(nowNanos);
        return refusals.hasMoreThan(commandsInFlight);
    }

    /**
     * Each command of a key that may only read is refused, and journaled. So that such a key can neither use up the
     * account's refusals nor, if it is the operator's, fill the disk, its commands have a much lower rate.
     */
    public boolean tryCommandOfReadKey(long nowNanos) {
        return readKeyCommands.tryTake(nowNanos);
    }

    /** Whether refusals have used up its allowance, which is not so while it only has many commands under way. */
    public boolean isOutOfRefusals() {
        return !refusals.hasMoreThan(REFUSAL_BURST / 2);
    }

    public boolean hasRoomForQuery(long nowNanos) {
        readBytes.refill(nowNanos);
        return unlimited || !readBytes.isEmpty();
    }

    public boolean tryLogOn(long nowNanos) {
        return unlimited || logons.tryTake(nowNanos);
    }

    /** Whether it may begin a replay of the journal for its past reports. */
    public boolean hasRoomForReplay(long nowNanos) {
        replayMillis.refill(nowNanos);
        return unlimited || !replayMillis.isEmpty();
    }

    public void chargeForReplay(long nanos, long nowNanos) {
        replayMillis.refill(nowNanos);
        replayMillis.take(Math.max(LEAST_REPLAY_MILLIS, NANOSECONDS.toMillis(nanos)));
    }

    public void chargeForAnswer(long bytes) {
        readBytes.take(Math.max(LEAST_READ_BYTES, bytes));
    }

    public void onLargeAnswer(long nowNanos) {
        largeAnswerNanos = nowNanos;
    }

    /** When it last had a large answer. */
    public long largeAnswerNanos() {
        return largeAnswerNanos;
    }

    void onSubmitted(int length) {
        commandsInFlight += weight(length);
    }

    /** A command with an effect pays for one without, since a busy trader's cancels often come too late. */
    void onReleased(int length, boolean hadEffect) {
        commandsInFlight = Math.max(0, commandsInFlight - weight(length));
        if (hadEffect) {
            refusals.give(weight(length));
        } else if (!refusals.isEmpty()) {
            refusals.take(weight(length));
        }
    }

    void forgetInFlight() {
        commandsInFlight = 0;
    }

    private static int weight(int length) {
        return 1 + length / BYTES_PER_COMMAND;
    }
}
