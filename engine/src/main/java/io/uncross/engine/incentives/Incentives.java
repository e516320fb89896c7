package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Markets;
import io.uncross.engine.book.Order;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.function.IntPredicate;

/** Fees, and all that bears on them: stake, discounts and rewards. Spot and derivative fills are charged alike. */
public final class Incentives {
    public final Stakes stakes;
    public final Discounts discounts;
    public final Rewards rewards;
    public final CampaignProposals campaigns;

    private final Ledger ledger;
    private final Standings standings;

    public Incentives(Core core) {
        ledger = core.ledger;
        standings = new Standings(core.accounts);
        stakes = new Stakes(core, standings);
        discounts = new Discounts(core, standings, stakes);
        rewards = new Rewards(core, standings, stakes);
        campaigns = new CampaignProposals(core, rewards);
    }

    /** Works out the fee of an order's fill at this rate, on the notional that the fee holds. It changes nothing. */
    public void assess(Fee fee, Order order, long rate) {
        Market market = order.market();
        long share = market.terms().relayerShare();
        fee.isRebate = rate < 0;
        fee.size.set(fee.notional).times(Math.abs(rate));
        long discount = fee.isRebate ? 0 : discounts.discount(market, order.seat.account(), order.isMaker());
        if (discount != 0) {
            fee.size.times(Rates.ONE - discount);
        }
        fee.recipient = fee.trader.set(fee.size).times(share).floor();
        if (fee.isRebate) {
            fee.trader.subtract(fee.size);
        } else {
            fee.trader.set(fee.size);
        }
    }

    /**
     * Books an assessed fee: the fee pool takes what the trader gave up, less the recipient's share, and the fill
     * counts towards discounts and rewards.
     */
    public void book(Fee fee, Order order, long takenFromTrader) {
        Market market = order.market();
        ledger.credit(market.quote.feePool, takenFromTrader - fee.recipient);
        ledger.credit(order.seat.feeSharesOf(order.feeRecipient), fee.recipient);
        discounts.noteFill(market, order.seat.account(), fee);
        rewards.noteFill(market, order.seat.account(), order.isMaker(), fee);
    }

    /** Applies the schedule and the campaign in force to a market that is new. */
    public void qualify(Market market) {
        discounts.qualify(market);
        rewards.qualify(market);
    }

    /** Reports what concerns the accounts that a viewer may see. */
    public void report(IntPredicate visible) {
        stakes.report(visible);
        discounts.report(visible);
        rewards.report(visible);
    }

    public void write(StateWriter out) {
        standings.write(out);
        discounts.write(out);
        rewards.write(out);
    }

    public void read(StateReader in, Markets markets) {
        standings.read(in);
        discounts.read(in);
        rewards.read(in);
        markets.all().forEach(this::qualify);
    }
}
