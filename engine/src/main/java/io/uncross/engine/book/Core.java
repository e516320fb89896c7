package io.uncross.engine.book;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.References;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.events.Refusal;
import io.uncross.engine.params.Block;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.MarketStatus;

/** The state and the event writers that the rules of every subject share. */
public final class Core {
    public final Block block = new Block();
    public final Parameters parameters = new Parameters();
    public final Markets markets = new Markets();
    public final Refusal refusal = new Refusal();
    public final References references = new References();
    public final Rules rules;
    public final Events events;
    public final Denoms denoms;
    public final Accounts accounts;
    public final Ledger ledger;
    public final OrderEvents orderEvents;
    public final MarketEvents marketEvents;
    public final LiveOrders orders;

    public Core(Rules rules, EventSink sink, long hashSeed) {
        this.rules = rules;
        events = new Events(sink);
        denoms = new Denoms(events);
        accounts = new Accounts(events, parameters);
        ledger = new Ledger(events);
        orderEvents = new OrderEvents(events);
        marketEvents = new MarketEvents(events);
        orders = new LiveOrders(ledger, orderEvents, hashSeed);
    }

    /** Gives a market a status at once, and says so. */
    public void setStatus(Market market, MarketStatus status) {
        market.setTerms(market.terms().withStatus(status));
        market.touch();
        marketEvents.updated(market);
    }
}
