package io.uncross.gateway.limits;

import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.gateway.metrics.MetricSource;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.RequestFault;
import java.io.File;
import java.nio.file.Path;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Turns commands away before the heap or the disk is full. The engine never asks how much of either there is: the gateway
 * journals its refusal in place of the command, so a replay gives the same on any machine.
 */
public final class NodeCapacity implements MetricSource {
    /** The most state that a byte of a command can become. */
    private static final int GROWTH_PER_BYTE = 8;

    private static final long LARGEST_DEFAULT_RESERVE = 1L << 30;
    private static final int DEFAULT_RESERVE_PERCENT = 5;

    private final GatewayLimits limits;
    private final LongSupplier stateBytes;
    private final AccountQuotas quotas;
    private final File directory;
    private final long diskReserve;
    private final LimitCounter memoryLimit;
    private final LimitCounter diskLimit;
    private volatile long diskFree;
    private long state;
    private long peakState;
    private long stateLimit;

    public NodeCapacity(
            GatewayLimits limits,
            Path directory,
            LongSupplier stateBytes,
            AccountQuotas quotas,
            GatewayCounters counters) {
        this.limits = limits;
        this.stateBytes = stateBytes;
        this.quotas = quotas;
        // The journal may have a disk of its own.
        this.directory = directory.resolve("journal").toFile();
        diskReserve = limits.diskReserve()
                .orElse(Math.min(
                        LARGEST_DEFAULT_RESERVE, this.directory.getTotalSpace() / 100 * DEFAULT_RESERVE_PERCENT));
        diskFree = this.directory.getUsableSpace();
        stateLimit = limits.stateBytes();
        memoryLimit = counters.limit("state_memory");
        diskLimit = counters.limit("disk_reserve");
    }

    /** Once in each duty cycle, before any command is read. */
    public void update() {
        state = stateBytes.getAsLong();
        peakState = Math.max(peakState, state);
    }

    public void onTick() {
        diskFree = directory.getUsableSpace();
    }

    /** Whether the commands under way could take the state far past its limit, so that the next has to wait for them. */
    public boolean mustWait() {
        long growth = GROWTH_PER_BYTE * quotas.bytesInFlight();
        return growth > Math.max(stateLimit - state, stateLimit / 32);
    }

    /** Why a well-formed command cannot be taken now, or null. */
    public @Nullable RequestFault fault(int account, DirectBuffer command, int offset) {
        if (state < stateLimit && diskFree >= diskReserve) {
            return null;
        }
        return switch (CommandPriority.of(account == Templates.OPERATOR, command, offset)) {
            case ORDER -> faultPast(stateLimit, diskReserve);
            case OTHER -> faultPast(stateLimit + stateLimit / 16, diskReserve / 2);
            case ESSENTIAL -> null;
        };
    }

    public void onRefused(RequestFault fault, LimitCounter.Described client) {
        if (fault == RequestFault.MEMORY_LOW) {
            memoryLimit.onReachedBy(client);
        } else if (fault == RequestFault.DISK_LOW) {
            diskLimit.onReachedBy(client);
        }
    }

    /** Sets heap aside for a second engine, as large as this one has been. Returns false if there is not that much. */
    public boolean tryReserveSecondState() {
        long left = limits.twoStatesBytes() - peakState;
        if (left < peakState) {
            return false;
        }
        stateLimit = Math.min(limits.stateBytes(), left);
        return true;
    }

    public void releaseSecondState() {
        stateLimit = limits.stateBytes();
    }

    @Override
    public void addTo(NodeMetrics metrics) {
        metrics.gauge(
                        "state_bytes",
                        "The heap that the engine's state takes, by its own estimate.",
                        stateBytes.getAsLong())
                .gauge("state_limit_bytes", "The state at which the node takes no new orders.", limits.stateBytes())
                .gauge("disk_free_bytes", "The room on the journal's disk.", diskFree)
                .gauge("disk_reserve_bytes", "The room below which the node takes no new orders.", diskReserve);
    }

    private @Nullable RequestFault faultPast(long mostState, long leastDisk) {
        if (diskFree < leastDisk) {
            return RequestFault.DISK_LOW;
        }
        return state >= mostState ? RequestFault.MEMORY_LOW : null;
    }
}
