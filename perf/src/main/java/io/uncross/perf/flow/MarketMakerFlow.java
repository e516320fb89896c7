package io.uncross.perf.flow;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.perf.flow.Workload.Style;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.TimeInForce;
import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.agrona.DirectBuffer;

/**
 * A seeded, endless flow of market makers' commands for a new exchange. It applies each command to an engine of its
 * own, so it only ever moves or cancels an order that is live. Its memory depends on the workload, not on the length.
 */
public final class MarketMakerFlow {
    /** The most commands between a begin_block and its end_block. */
    public static final int BLOCK_COMMANDS = 1000;

    /** Prices are in cents, and quantities in thousandths. */
    public static final int PRICE_PLACES = 2;

    static final int QUANTITY_PLACES = 3;

    private static final long MIDDLE_PRICE = 1_000_000;
    private static final int BLOCKS_PER_SECOND = 1000;
    private static final int LARGEST_QUOTE = 100;
    private static final int LARGEST_TAKER = 10;
    private static final int LONGEST_MOVE = 8;

    private final Workload workload;
    private final MarketSpec spec;
    private final SplittableRandom random;
    private final RestingQuotes quotes;
    private final CommandWriter writer;
    /** What the set-up of cross pools has to name. */
    private final Directory names = new Directory();

    private final EventLog events = new EventLog();
    private final Engine engine = new Engine(events);
    private final EventLog.Reader eventReader = this::onEvent;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OrderAcceptedDecoder accepted = new OrderAcceptedDecoder();
    private final OrderCancelledDecoder cancelled = new OrderCancelledDecoder();
    private final FillDecoder fill = new FillDecoder();

    /** The furthest that a quote is from the middle price, in ticks. */
    private final int reach;

    private CommandSink sink = (buffer, offset, length) -> {};
    private boolean lastAccepted;
    private long lastOrderId;
    private long lastCid;
    private long blocks;

    public MarketMakerFlow(Workload workload, long seed) {
        this.workload = workload;
        spec = new MarketSpec(
                workload.style() == Style.PERPETUAL || workload.style() == Style.CROSS,
                workload.markets(),
                PRICE_PLACES,
                QUANTITY_PLACES);
        random = new SplittableRandom(seed);
        quotes = new RestingQuotes(workload.orders());
        writer = new CommandWriter(spec, this::emit);
        reach = workload.priceSlots() / 2;
    }

    /** Sets up the exchange and fills its books. Call it once, first. It leaves no block open. */
    public void setUp(CommandSink target) {
        setUpExchange(target);
        fillBooks(target);
    }

    /** The first half of {@link #setUp}. */
    public void setUpExchange(CommandSink target) {
        sink = target;
        ExchangeSetup setup = new ExchangeSetup(spec, workload.accounts(), this::emitAccepted);
        setup.open(MIDDLE_PRICE);
        if (workload.style() == Style.INCENTIVES) {
            setup.startIncentives();
        }
        if (workload.style() == Style.CONTROLS) {
            setup.setPriceBand(MIDDLE_PRICE);
        } else if (workload.style() == Style.CROSS) {
            new PoolSetup(names, this::emitAccepted)
                    .open(workload.accounts(), BigDecimal.valueOf(MIDDLE_PRICE, PRICE_PLACES));
        }
        writer.endBlock();
    }

    /** The second half of {@link #setUp}. With a price slot for each order, each gets a level of its own. */
    public void fillBooks(CommandSink target) {
        sink = target;
        boolean ownLevels = workload.priceSlots() == workload.orders();
        while (!quotes.isFull()) {
            beginBlock();
            for (int i = 0; i < BLOCK_COMMANDS && !quotes.isFull(); i++) {
                int placed = quotes.size();
                quote(placed % 2 == 0, 1 + (ownLevels ? placed / 2 : random.nextInt(reach)));
                requireAccepted();
            }
            writer.endBlock();
        }
    }

    /** The next so many commands, in whole blocks whose boundaries are not counted. It leaves no block open. */
    public void generate(long commands, CommandSink target) {
        generate(commands, BLOCK_COMMANDS, target);
    }

    /** The same, with so many commands in a block. */
    public void generate(long commands, int blockCommands, CommandSink target) {
        sink = target;
        for (long left = commands; left > 0; left -= blockCommands) {
            beginBlock();
            int count = (int) Math.min(left, blockCommands);
            if (spec.perpetual()) {
                writer.relayPrice(ExchangeSetup.FEEDER, MIDDLE_PRICE + random.nextInt(-LONGEST_MOVE, LONGEST_MOVE + 1));
                count--;
            }
            for (int i = 0; i < count; i++) {
                step();
            }
            writer.endBlock();
        }
    }

    /** One block in which every account trades, so that each has activity and points. */
    public void tradeWithEveryAccount(CommandSink target) {
        sink = target;
        beginBlock();
        for (int account = 1; account <= workload.accounts(); account++) {
            writer.limitOrder(account, account % 2 == 0, MIDDLE_PRICE, 1, CommandWriter.NONE);
        }
        writer.endBlock();
    }

    /** An empty block at a later time, from which the flow goes on. */
    public void skipTo(long time, CommandSink target) {
        sink = target;
        blocks = (time - ExchangeSetup.START - 1) * BLOCKS_PER_SECOND;
        beginBlock();
        writer.endBlock();
    }

    private void beginBlock() {
        writer.beginBlock(ExchangeSetup.START + 1 + blocks++ / BLOCKS_PER_SECOND);
    }

    private void step() {
        boolean plain = workload.style() == Style.PLAIN;
        int takers = plain ? 5 : 3;
        int roll = random.nextInt(100);
        if (roll < 2 * takers) {
            take(roll < takers);
        } else if (!plain && roll >= 18 && quotes.size() > 0) {
            move(random.nextInt(quotes.size()));
        } else if (quotes.isFull()) {
            int slot = random.nextInt(quotes.size());
            writer.cancel(quotes.accounts[slot], idToSend(slot), quotes.cids[slot]);
        } else {
            quote(random.nextBoolean(), 1 + random.nextInt(reach));
        }
    }

    /** An order priced through the whole book, which trades at once or else in the auction. */
    private void take(boolean atOnce) {
        boolean buy = random.nextBoolean();
        long price = MIDDLE_PRICE + (buy ? reach : -reach);
        long quantity = 1L + random.nextInt(LARGEST_TAKER);
        boolean guarded = workload.style() == Style.CONTROLS;
        if (guarded && atOnce) {
            writer.guardedAtomicOrder(anyAccount(), buy, price, quantity);
        } else if (guarded) {
            writer.guardedLimitOrder(anyAccount(), buy, price, quantity, TimeInForce.IOC);
        } else if (atOnce) {
            writer.marketOrder(anyAccount(), buy, price, quantity, OrderType.ATOMIC);
        } else {
            writer.limitOrder(anyAccount(), buy, price, quantity, nextCid());
        }
    }

    private void quote(boolean buy, int distance) {
        int account = anyAccount();
        int offset = buy ? -distance : distance;
        long cid = nextCid();
        long quantity = 1L + random.nextInt(LARGEST_QUOTE);
        if (workload.style() == Style.CONTROLS) {
            writer.guardedLimitOrder(account, buy, MIDDLE_PRICE + offset, quantity, TimeInForce.GTC);
        } else {
            writer.limitOrder(account, buy, MIDDLE_PRICE + offset, quantity, cid);
        }
        if (lastAccepted) {
            quotes.add(lastOrderId, cid, account, offset);
        }
    }

    private void move(int slot) {
        int from = Math.abs(quotes.offsets[slot]);
        int ticks = (1 + random.nextInt(LONGEST_MOVE)) * (random.nextBoolean() ? 1 : -1);
        int to = from + ticks >= 1 && from + ticks <= reach ? from + ticks : from - ticks;
        int offset = Integer.signum(quotes.offsets[slot]) * Math.max(1, Math.min(reach, to));
        writer.replace(
                quotes.accounts[slot], idToSend(slot), quotes.cids[slot], MIDDLE_PRICE + offset, Decimals.ABSENT);
        if (lastAccepted) {
            quotes.move(slot, lastOrderId, offset);
        }
    }

    private int anyAccount() {
        return 1 + random.nextInt(workload.accounts());
    }

    private long nextCid() {
        return workload.style() == Style.CIDS ? ++lastCid : CommandWriter.NONE;
    }

    private long idToSend(int slot) {
        return quotes.cids[slot] == CommandWriter.NONE ? quotes.orderIds[slot] : CommandWriter.NONE;
    }

    private void emit(DirectBuffer buffer, int offset, int length) {
        lastAccepted = engine.apply(buffer, offset);
        events.drain(eventReader);
        sink.accept(buffer, offset, length);
    }

    private void emitAccepted(DirectBuffer buffer, int offset, int length) {
        emit(buffer, offset, length);
        requireAccepted();
    }

    private void requireAccepted() {
        if (!lastAccepted) {
            throw new IllegalStateException("the engine refused a command of the set-up of " + workload);
        }
    }

    private void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        if (workload.style() == Style.CROSS && blocks == 0) {
            names.onEvent(buffer, offset);
        }
        switch (Templates.templateId(buffer, offset)) {
            case OrderAcceptedDecoder.TEMPLATE_ID ->
                lastOrderId = accepted.wrapAndApplyHeader(buffer, offset, header)
                        .order()
                        .orderId();
            case OrderCancelledDecoder.TEMPLATE_ID ->
                quotes.remove(
                        cancelled.wrapAndApplyHeader(buffer, offset, header).orderId());
            case FillDecoder.TEMPLATE_ID -> {
                if (fill.wrapAndApplyHeader(buffer, offset, header).unfilled().mantissa() == 0) {
                    quotes.remove(fill.orderId());
                }
            }
            default -> {}
        }
    }
}
