package io.uncross.engine.market;

import java.util.ArrayList;
import java.util.List;

/** What one account has over all markets: its market accounts, and the count of their live orders. */
final class Portfolio {
    final List<MarketAccount> marketAccounts = new ArrayList<>();
    int liveOrders;
}
