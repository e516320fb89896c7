package io.uncross.peer;

import exchange.core2.core.common.CoreSymbolSpecification;
import exchange.core2.core.common.OrderAction;
import exchange.core2.core.common.OrderType;
import exchange.core2.core.common.SymbolType;
import exchange.core2.core.common.cmd.CommandResultCode;
import exchange.core2.core.common.cmd.OrderCommand;
import exchange.core2.core.common.cmd.OrderCommandType;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The commands that io.uncross.perf.peer.PeerFlowWriter wrote: those that fill the book, and those that are timed. */
record PeerFlow(int accounts, List<OrderCommand> setUp, List<OrderCommand> timed) {
    static final CoreSymbolSpecification MARKET = CoreSymbolSpecification.builder()
            .symbolId(1)
            .type(SymbolType.CURRENCY_EXCHANGE_PAIR)
            .baseCurrency(1)
            .quoteCurrency(2)
            .baseScaleK(1)
            .quoteScaleK(1)
            .makerFee(1)
            .takerFee(2)
            .build();

    static PeerFlow read(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            return new PeerFlow(in.readInt(), readPart(in), readPart(in)).withFilledOrdersPlacedAgain();
        }
    }

    /**
     * Continuous matching fills some orders that an auction leaves, and the flow goes on moving those. The peer would
     * refuse each such move, at almost no cost. So the first of them places the order again, at its new price.
     */
    private PeerFlow withFilledOrdersPlacedAgain() {
        BookPass book = new BookPass(this);
        Map<Long, OrderCommand> placed = new HashMap<>();
        setUp.forEach(command -> placed.putIfAbsent(command.orderId, command));
        List<OrderCommand> mended = new ArrayList<>();
        for (OrderCommand command : timed) {
            OrderCommand first = placed.computeIfAbsent(command.orderId, id -> command);
            if (book.apply(command) != CommandResultCode.SUCCESS && command.command == OrderCommandType.MOVE_ORDER) {
                OrderCommand again = first.copy();
                again.price = command.price;
                book.apply(again);
                mended.add(again);
            } else {
                mended.add(command);
            }
        }
        return new PeerFlow(accounts, setUp, mended);
    }

    private static List<OrderCommand> readPart(DataInputStream in) throws IOException {
        List<OrderCommand> commands = new ArrayList<>();
        for (char kind = in.readChar(); kind != '.'; kind = in.readChar()) {
            long id = in.readLong();
            int account = in.readInt();
            OrderAction side = in.readBoolean() ? OrderAction.BID : OrderAction.ASK;
            long price = in.readLong();
            long size = in.readLong();
            // A bid can be moved up only as far as the price that its funds were reserved at.
            long reserve = 2 * price;
            OrderCommand command = switch (kind) {
                case 'L' -> OrderCommand.newOrder(OrderType.GTC, id, account, price, reserve, size, side);
                case 'I' -> OrderCommand.newOrder(OrderType.IOC, id, account, price, reserve, size, side);
                case 'M' -> OrderCommand.update(id, account, price);
                case 'R' -> OrderCommand.reduce(id, account, size);
                case 'C' -> OrderCommand.cancel(id, account);
                default -> throw new IOException("unknown kind of command: " + kind);
            };
            command.symbol = MARKET.symbolId;
            commands.add(command);
        }
        return commands;
    }
}
