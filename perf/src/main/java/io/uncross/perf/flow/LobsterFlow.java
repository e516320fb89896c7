package io.uncross.perf.flow;

import io.uncross.perf.flow.LobsterReader.Message;
import io.uncross.perf.input.DelimitedReader;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.sbe.OrderType;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2LongHashMap;

/**
 * The rows of a LOBSTER message file as commands, with a block for each millisecond of the file that has any. An order
 * keeps its id as its cid, and an execution becomes the market order that caused it.
 */
public final class LobsterFlow implements AutoCloseable {
    public static final int ACCOUNTS = 1000;
    private static final MarketSpec LISTING = new MarketSpec(false, 1, 4, 0);

    private static final long GONE = 0;
    private static final long NO_BLOCK = -1;

    private final DelimitedReader file;
    private final LobsterReader reader;

    /** What the file says is left of each order. An auction may have filled it sooner. */
    private final Long2LongHashMap sizes = new Long2LongHashMap(GONE);

    private long blockMillisecond = NO_BLOCK;
    private int blockCommands;
    private long rows;
    private long skipped;

    public LobsterFlow(TextInput input) {
        file = new DelimitedReader(input);
        reader = new LobsterReader(file);
    }

    /** Sets up the exchange. It leaves no block open. */
    public void setUp(CommandSink sink) {
        new ExchangeSetup(LISTING, ACCOUNTS, sink).open(0);
        new CommandWriter(LISTING, sink).endBlock();
    }

    /** Turns up to so many more rows into commands, and tells whether any may be left. The end closes the last block. */
    public boolean generate(long maxRows, CommandSink sink) {
        CommandWriter writer = new CommandWriter(LISTING, sink);
        for (long i = 0; i < maxRows; i++) {
            Message message = reader.next();
            if (message == null) {
                if (rows == 0) {
                    throw UncrossException.unusable(file.name() + " has no rows");
                }
                endBlock(writer);
                return false;
            }
            rows++;
            boolean known = message.type() <= LobsterReader.EXECUTION && sizes.containsKey(message.orderId());
            if (known || message.type() == LobsterReader.SUBMISSION) {
                enterBlock(message.millisecond(), writer);
                translate(message, writer);
            } else {
                skipped++;
            }
        }
        return true;
    }

    public long rows() {
        return rows;
    }

    /** Rows that touch no order which the file added: hidden executions, crosses, halts, and older orders. */
    public long skipped() {
        return skipped;
    }

    @Override
    public void close() {
        file.close();
    }

    private void translate(Message row, CommandWriter writer) {
        long id = row.orderId();
        long left = switch (row.type()) {
            case LobsterReader.SUBMISSION -> row.size();
            case LobsterReader.DELETION -> 0;
            default -> sizes.get(id) - row.size();
        };
        if (row.type() == LobsterReader.SUBMISSION) {
            writer.limitOrder(accountOf(id), row.buy(), row.price(), row.size(), id);
        } else if (row.type() == LobsterReader.EXECUTION) {
            writer.marketOrder(accountOf(rows), !row.buy(), row.price(), row.size(), OrderType.NONE);
        } else if (left > 0) {
            writer.reduce(accountOf(id), id, row.size());
        } else {
            writer.cancel(accountOf(id), CommandWriter.NONE, id);
        }
        if (left > 0) {
            sizes.put(id, left);
        } else {
            sizes.remove(id);
        }
    }

    private void enterBlock(long millisecond, CommandWriter writer) {
        if (millisecond != blockMillisecond || blockCommands == MarketMakerFlow.BLOCK_COMMANDS) {
            endBlock(writer);
            writer.beginBlock(ExchangeSetup.START + TimeUnit.MILLISECONDS.toSeconds(millisecond));
            blockMillisecond = millisecond;
        }
        blockCommands++;
    }

    private void endBlock(CommandWriter writer) {
        if (blockMillisecond != NO_BLOCK) {
            writer.endBlock();
        }
        blockMillisecond = NO_BLOCK;
        blockCommands = 0;
    }

    private static int accountOf(long number) {
        return 1 + (int) (number % ACCOUNTS);
    }
}
