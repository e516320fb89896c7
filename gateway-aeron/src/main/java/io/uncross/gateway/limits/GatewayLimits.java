package io.uncross.gateway.limits;

import io.uncross.protocol.schema.Schema;
import java.time.Duration;
import java.util.OptionalLong;

/** What a gateway lets its clients use. The defaults lie well above real use. */
public final class GatewayLimits {
    public static final int DEFAULT_SESSIONS = 256;
    public static final int DEFAULT_SESSIONS_PER_ACCOUNT = 32;
    public static final int DEFAULT_WATCHERS = 128;
    public static final int DEFAULT_RATE = 5_000_000;

    public static final int DEFAULT_REFUSALS = 1000;

    /** Heartbeats count too, and take four a second. */
    public static final int MIN_RATE = 10;

    /** Shares of the heap. What waits to be sent lies mostly outside it, in direct memory, which is as large. */
    private static final int STATE_PERCENT = 42;

    private static final int TWO_STATES_PERCENT = 58;
    private static final int BACKLOG_PERCENT = 10;

    /** What an idle connection is given of the heap. It takes about a quarter of that. */
    private static final int HEAP_PER_CONNECTION = 64 * 1024;

    private long heapBytes = Runtime.getRuntime().maxMemory();
    private OptionalLong diskReserve = OptionalLong.empty();
    private int refusals = DEFAULT_REFUSALS;
    private int sessions = DEFAULT_SESSIONS;
    private int sessionsPerAccount = DEFAULT_SESSIONS_PER_ACCOUNT;
    private int watchers = DEFAULT_WATCHERS;
    private int rate = DEFAULT_RATE;
    private int schemaVersion = Schema.VERSION;
    private int logons = 256;
    private boolean requiresEncryption;
    private int reportBacklog = 16 << 20;
    private int feedBacklog = 1 << 20;
    private long pastReportCommands = 100_000_000;
    private int historyBytes = (int) Math.min(32 << 20, Long.highestOneBit(heapBytes / 4));
    private long silenceNanos = Duration.ofSeconds(5).toNanos();

    /** The traders' sessions in all. The operator has as many again, so traders cannot shut it out. */
    public GatewayLimits sessions(int count) {
        sessions = count;
        return this;
    }

    public int sessions() {
        return sessions;
    }

    public GatewayLimits sessionsPerAccount(int count) {
        sessionsPerAccount = count;
        return this;
    }

    public int sessionsPerAccount() {
        return sessionsPerAccount;
    }

    /** Sessions with no key. */
    public GatewayLimits watchers(int count) {
        watchers = count;
        return this;
    }

    public int watchers() {
        return watchers;
    }

    /** Messages a second from one session. It may use a second's worth at once. */
    public GatewayLimits rate(int perSecond) {
        rate = perSecond;
        return this;
    }

    public int rate() {
        return rate;
    }

    /** The commands a second that an account may have refused, or send to no effect. */
    public GatewayLimits refusals(int perSecond) {
        refusals = perSecond;
        return this;
    }

    public int refusals() {
        return refusals;
    }

    /** The free bytes on the disk below which no new orders are taken. By default it follows the disk's size. */
    public GatewayLimits diskReserve(long bytes) {
        diskReserve = OptionalLong.of(bytes);
        return this;
    }

    public OptionalLong diskReserve() {
        return diskReserve;
    }

    /** The heap that the node shares out; by default all of the JVM's. */
    public GatewayLimits heapBytes(long bytes) {
        heapBytes = bytes;
        return this;
    }

    /** The engine's state at which no new orders are taken. */
    public long stateBytes() {
        return heapBytes / 100 * STATE_PERCENT;
    }

    /** What the state and a second one, which derives missed reports, may take together. */
    public long twoStatesBytes() {
        return heapBytes / 100 * TWO_STATES_PERCENT;
    }

    /** What waits to be sent or read on all connections together, beside the one with the most. */
    public long totalBacklog() {
        return heapBytes / 100 * BACKLOG_PERCENT;
    }

    /** The traders' and watchers' sessions that the heap has room for. */
    public long sessionsFittingHeap() {
        return heapBytes / HEAP_PER_CONNECTION;
    }

    /** The newest version of the schema that a session may agree on. */
    public GatewayLimits schemaVersion(int version) {
        schemaVersion = version;
        return this;
    }

    public int schemaVersion() {
        return schemaVersion;
    }

    /** Refuses the clients that do not encrypt, which are those of schema 0. */
    public GatewayLimits requireEncryption(boolean required) {
        requiresEncryption = required;
        return this;
    }

    public boolean requiresEncryption() {
        return requiresEncryption;
    }

    /** Logons that are under way at once. */
    public GatewayLimits logons(int count) {
        logons = count;
        return this;
    }

    public int logons() {
        return logons;
    }

    /** The bytes of reports that a session may leave unread. */
    public GatewayLimits reportBacklog(int bytes) {
        reportBacklog = bytes;
        return this;
    }

    public int reportBacklog() {
        return reportBacklog;
    }

    /** The bytes of market data that a subscriber may leave unread. */
    public GatewayLimits feedBacklog(int bytes) {
        feedBacklog = bytes;
        return this;
    }

    public int feedBacklog() {
        return feedBacklog;
    }

    /** The bytes of recent events that are kept in memory for clients that reconnect. */
    public GatewayLimits historyBytes(int bytes) {
        historyBytes = bytes;
        return this;
    }

    public int historyBytes() {
        return historyBytes;
    }

    /** How long a client may be silent, or take over its logon. */
    public GatewayLimits silenceNanos(long nanos) {
        silenceNanos = nanos;
        return this;
    }

    public long silenceNanos() {
        return silenceNanos;
    }

    /** The longest journal that is replayed from its start, for past reports that are older than every snapshot. */
    public GatewayLimits pastReportCommands(long count) {
        pastReportCommands = count;
        return this;
    }

    public long pastReportCommands() {
        return pastReportCommands;
    }
}
