package io.uncross.engine.hostile;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Markets and funds are listed by traders, by the operator or by proposal, under names that may clash. */
final class ListingTactics {
    private static final int MOST_ACTIVE_MARKETS = 4;
    private static final int MOST_MARKETS = 10;

    private final Session session;
    private final Dice dice;
    private final Terms terms;
    private final ProposalTactics proposals;

    ListingTactics(Session session) {
        this.session = session;
        dice = session.dice;
        terms = new Terms(session);
        proposals = new ProposalTactics(session);
    }

    /** Lists nothing once there are enough, since few markets make for deep histories and quick checks. */
    void list() {
        Collection<Market> markets = session.state().markets.values();
        if (markets.size() >= MOST_MARKETS
                || markets.stream().filter(Market::isActive).count() >= MOST_ACTIVE_MARKETS) {
            return;
        }
        switch (dice.between(0, 5)) {
            case 0 -> listSpot();
            case 1 -> listBinaryOption();
            default -> listDerivative();
        }
    }

    /** A fund that has no market yet, and perhaps never will. */
    void createIdleFund() {
        if (session.state().funds.size() < MOST_MARKETS) {
            createFund(respelled(contract()), session.trader());
        }
    }

    void createFund(Contract contract, String founder) {
        BigDecimal amount =
                dice.chance(0.2) ? session.state().unit(contract.denom()) : session.amount(contract.denom());
        session.send(contract.command("create_insurance_fund").by(founder).with("amount", amount));
    }

    /** Acts as the admin of a binary option, or as the relayer of its outcome. */
    void decideBinaryOption() {
        dice.any(session.state().markets.values(), Market::isBinary).ifPresent(market -> {
            Command update = Command.op("admin_update_binary_options_market")
                    .by(dice.pick("eve", "eve", Command.OPERATOR, "mal"))
                    .with("market", market.ticker());
            long expiry = session.now() + dice.between(1, 5000);
            session.send(
                    switch (dice.between(0, 3)) {
                        case 0 ->
                            update.with("status", "demolished")
                                    .with("settlement_price", dice.pick("-1", "-1", "0", "1", "0.333333333333333333"));
                        case 1 -> update.with("expiry", expiry).with("settlement_time", expiry + dice.between(1, 100));
                        default ->
                            Command.op("relay_provider_price")
                                    .by("mal")
                                    .with("provider", Session.PROVIDER)
                                    .with("symbol", market.oracleBase())
                                    .with("price", dice.pick("0", "0.001", "0.5", "1", "7"));
                    });
        });
    }

    private void listDerivative() {
        Contract contract = contract();
        boolean clashes = session.extreme() || dice.chance(0.1);
        createFund(clashes ? respelled(contract) : contract, session.trader());
        if (clashes && dice.chance(0.3)) {
            createFund(contract, session.trader());
        }
        Command launch = contract.command("");
        terms.ratios(terms.rates(terms.ticks(launch, session.priceOf(contract.feed()), contract.denom())));
        launch(contract.expiry() == 0 ? "perpetual" : "expiry_futures", launch);
    }

    private void listSpot() {
        String base = dice.pick(Session.DENOMS);
        String quote = dice.pick(Session.DENOMS);
        Command launch =
                Command.item().with("ticker", ticker()).with("base_denom", base).with("quote_denom", quote);
        terms.rates(terms.ticks(
                launch,
                Numbers.divide(session.amount(quote), session.amount(base)).min(Numbers.tenTo(9)),
                quote));
        launch(
                "spot",
                launch.with("min_quantity_tick_size", session.state().unit(base).movePointRight(dice.between(0, 4))));
    }

    private void listBinaryOption() {
        String quote = quoteDenom();
        long expiry = expiry();
        Command launch = Command.item()
                .with("ticker", ticker())
                .with("quote_denom", quote)
                .with("oracle_symbol", dice.pick("ETH", "tETH", "RAIN"))
                .with("oracle_provider", Session.PROVIDER)
                .with("expiry", expiry)
                .with("settlement_time", expiry + dice.between(1, 4000))
                .with("admin", "eve");
        launch("binary_options", terms.rates(terms.ticks(launch, new BigDecimal("0.5"), quote)));
    }

    private void launch(String kind, Command launch) {
        if (dice.chance(0.3)) {
            proposals.sendOrPropose(launch.with("op", "launch_" + kind + "_market"));
            return;
        }
        if (kind.equals("spot")) {
            launch.without("maker_fee_rate", "taker_fee_rate");
        }
        session.send(launch.with("op", "instant_" + kind + "_market_launch").by(session.trader()));
    }

    private Contract contract() {
        Feed feed = dice.chance(0.6) ? Session.FEEDS.get(0) : dice.pick(Session.FEEDS);
        return new Contract(ticker(), quoteDenom(), feed, dice.chance(0.25) ? expiry() : 0);
    }

    private String quoteDenom() {
        return dice.chance(0.6) ? "usdt" : dice.pick(Session.DENOMS);
    }

    /** Tickers come from few parts, among them denoms, so that they repeat and run into the next text. */
    private String ticker() {
        return dice.pick("A", "B", "C", "D", "E") + dice.pick("", "", "t", "usd", Session.NATIVE);
    }

    private long expiry() {
        return session.now() + (long) dice.magnitude(1.5, 5.5);
    }

    /** Cuts the joined texts of a contract at other places, wherever a denom can be read in them. */
    private Contract respelled(Contract contract) {
        String text = contract.ticker()
                + contract.denom()
                + contract.feed().base()
                + contract.feed().quote();
        List<Contract> spellings = new ArrayList<>();
        for (String denom : Session.DENOMS) {
            for (int at = text.indexOf(denom, 1); at > 0; at = text.indexOf(denom, at + 1)) {
                String symbols = text.substring(at + denom.length());
                int cut = dice.between(1, symbols.length() - 1);
                spellings.add(new Contract(
                        text.substring(0, at),
                        denom,
                        new Feed(symbols.substring(0, cut), symbols.substring(cut)),
                        contract.expiry()));
            }
        }
        return dice.pick(spellings);
    }
}
