package io.uncross.engine.orders;

import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.WorkingOrder;

/** Places the orders of one family of markets: spot, derivatives or binary options. */
public interface OrderHandler {
    MarketFamily family();

    /** The checks that read no state. */
    boolean checkForm(OrderRequest request);

    /** Runs the other checks on a request of good form, and places the order if it passes. */
    boolean place(OrderRequest request);

    /**
     * Cancels a limit order and places it again with the request's price, quantity and margin, which are all that is set
     * of it. The new order takes every check as if the old one were gone, and goes to the back of the queue at its price.
     */
    boolean replace(WorkingOrder old, OrderRequest request);
}
