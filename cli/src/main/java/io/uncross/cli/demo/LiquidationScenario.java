package io.uncross.cli.demo;

import io.uncross.client.Answer;
import io.uncross.client.Balance;
import io.uncross.client.Client;
import io.uncross.client.Order;
import io.uncross.client.Position;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.OrderType;
import java.math.BigDecimal;

/** A gambler who goes long on thin margin, and a liquidator who is there when the price falls. */
final class LiquidationScenario {
    private static final BigDecimal QUANTITY = new BigDecimal("5");
    private static final BigDecimal MARGIN = new BigDecimal("600");
    private static final BigDecimal FALL = new BigDecimal("-5");

    private final DemoPrinter printer;
    private final Client gambler;
    private final Client liquidator;
    private boolean falling;
    private boolean over;

    LiquidationScenario(DemoOperator operator, DemoPrinter printer) {
        this.printer = printer;
        gambler = operator.logOnTrader("gambler");
        liquidator = operator.logOnTrader("liquidator");
    }

    /** The order is atomic, so the position is there as soon as it is answered. */
    void openPosition(BigDecimal price) {
        gambler.place(Order.buy(TradingBots.PERPETUAL, QUANTITY, price.add(BigDecimal.TEN))
                        .atMarket()
                        .type(OrderType.ATOMIC)
                        .margin(MARGIN))
                .join();
        Position position = gambler.positions().join().get(0);
        printer.line(
                "gambler      long %s at %.2f, on a margin of %.0f usdt",
                position.quantity(), position.entryPrice(), position.margin());
    }

    void begin(BigDecimal price) {
        if (!falling && !over) {
            falling = true;
            printer.line("feeder       the price starts to fall, from %.2f", price);
        }
    }

    boolean isOver() {
        return over;
    }

    /** How the price is to move next. */
    BigDecimal drift() {
        return falling ? FALL : BigDecimal.ZERO;
    }

    /** A trader cannot see another's position, so the liquidator just tries. It is refused until the time has come. */
    void tryToLiquidate(BigDecimal price) {
        if (!falling) {
            return;
        }
        Answer answer = liquidator.send("""
                {"op":"liquidate_position","sender":"liquidator","subaccount":"gambler/0","market":"%s"}""".formatted(TradingBots.PERPETUAL)).join();
        if (answer.ok()) {
            falling = false;
            over = true;
            BigDecimal reward =
                    liquidator.balances().join().stream().map(Balance::total).reduce(BigDecimal.ZERO, BigDecimal::add);
            printer.line(
                    "liquidation  of the gambler at a mark price of %.2f: %.2f usdt to the liquidator", price, reward);
        } else if (answer.error() != ErrorCode.NOT_LIQUIDATABLE) {
            throw UncrossException.failed("the liquidation was refused: " + answer.field("message"));
        }
    }
}
