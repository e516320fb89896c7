package io.uncross.cli.demo;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.Order;
import io.uncross.client.Position;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.OrderType;
import java.math.BigDecimal;

/** A trader on cross margin, whose long the engine cuts down by itself when the price falls. */
final class CrossMarginScenario {
    private static final BigDecimal QUANTITY = new BigDecimal("5");

    /** Enough for the order's checks. What stands behind the position is the whole balance. */
    private static final BigDecimal MARGIN = new BigDecimal("520");

    private static final BigDecimal REACH = new BigDecimal("2");

    private final DemoPrinter printer;
    private final Client trader;
    private boolean over;

    CrossMarginScenario(DemoOperator operator, DemoPrinter printer) throws InterruptedException {
        this.printer = printer;
        operator.allowCrossMargin(TradingBots.PERPETUAL);
        trader = operator.logOnTrader("optimist");
        Answer answer = trader.send("{\"op\":\"set_margin_mode\",\"subaccount\":\"optimist/0\",\"mode\":\"cross\"}")
                .join();
        if (!answer.ok()) {
            throw UncrossException.failed("cross margin was refused: " + answer.field("message"));
        }
    }

    void openPosition(BigDecimal price) {
        trader.place(Order.buy(TradingBots.PERPETUAL, QUANTITY, price.add(REACH))
                        .atMarket()
                        .type(OrderType.ATOMIC)
                        .margin(MARGIN))
                .join();
        Position position = trader.positions().join().get(0);
        printer.line("optimist     long %s at %.2f, on cross margin", position.quantity(), position.entryPrice());
    }

    boolean isOver() {
        return over;
    }

    /** The trader sends nothing more, so only the engine can have made the position smaller. */
    void watch() {
        if (over) {
            return;
        }
        BigDecimal left =
                trader.positions().join().stream().map(Position::quantity).reduce(BigDecimal.ZERO, BigDecimal::add);
        if (left.compareTo(QUANTITY) < 0) {
            over = true;
            printer.line(
                    "liquidation  that nobody sent: the engine sells %s of the optimist's long, and leaves %s",
                    QUANTITY.subtract(left), left);
        }
    }
}
