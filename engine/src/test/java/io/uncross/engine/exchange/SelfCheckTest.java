package io.uncross.engine.exchange;

import static io.uncross.engine.Snapshots.replace;
import static io.uncross.engine.Snapshots.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.Engine;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each check that an engine of rules 2 makes of itself can fail, and under rules 1 none stops anything. */
class SelfCheckTest {
    private static final int USDT = 0;
    private static final int ETH = 1;
    private static final long ONE = 1_000_000;
    private static final String BROKEN = "an invariant is broken: ";
    private static final String NOT_CONSERVED = "the command's changes of money do not add up to 0 in each denom";
    private static final String ANY_COMMAND = "{'op':'open_account','account':'cat'}";
    private static final String RAISE = "{'op':'raise_rules_version','rules_version':2}";

    /** ann is long 3 with a margin of 77, and bids 7 at 13. ben is short, and offers 5 at 17. The fund has 50. */
    private static final String SET_UP = """
            {'op':'register_denom','denom':'usdt','decimals':6}
            {'op':'register_denom','denom':'eth','decimals':6}
            {'op':'fund','account':'ann','denom':'usdt','amount':'1100'}
            {'op':'fund','account':'ben','denom':'usdt','amount':'1050'}
            {'op':'fund','account':'ben','denom':'eth','amount':'9'}
            {'op':'deposit','subaccount':'ann/1','denom':'usdt','amount':'1000'}
            {'op':'deposit','subaccount':'ben/1','denom':'usdt','amount':'1000'}
            {'op':'deposit','subaccount':'ben/1','denom':'eth','amount':'9'}
            {'op':'begin_block','time':1000}
            {'op':'grant_price_feeder','base':'E','quote':'U','relayer':'ben'}
            {'op':'relay_price','sender':'ben','base':'E','quote':'U','price':'100'}
            {'op':'create_insurance_fund','sender':'ben','amount':'50',CONTRACT}
            {'op':'launch_perpetual_market','initial_margin_ratio':'0.05','maintenance_margin_ratio':'0.02',CONTRACT,TERMS}
            {'op':'launch_spot_market','ticker':'S','base_denom':'eth','quote_denom':'usdt',TERMS}
            {'op':'create_derivative_limit_order','subaccount':'ann/1','market':'P','side':'buy','price':'100','quantity':'3','margin':'77'}
            {'op':'create_derivative_limit_order','subaccount':'ben/1','market':'P','side':'sell','price':'100','quantity':'3','margin':'23'}
            {'op':'create_spot_limit_order','subaccount':'ann/1','market':'S','side':'buy','price':'13','quantity':'7'}
            {'op':'create_spot_limit_order','subaccount':'ben/1','market':'S','side':'sell','price':'17','quantity':'5'}
            {'op':'end_block'}""".replace(
                    "CONTRACT", "'ticker':'P','quote_denom':'usdt','oracle_base':'E','oracle_quote':'U'")
            .replace(
                    "TERMS",
                    "'maker_fee_rate':'0.001','taker_fee_rate':'0.001','min_price_tick_size':'1','min_quantity_tick_size':'1'");

    private static final long BID_HOLD = 91_091_000;

    /** What a wrong rule might do in the course of a command. */
    record WrongPosting(String breach, Consumer<Venue> post) {
        @Override
        public String toString() {
            return breach;
        }
    }

    /** A snapshot of a state that wrong rules might leave. */
    record WrongState(String fault, Function<Venue, byte[]> snapshot) {
        @Override
        public String toString() {
            return fault;
        }
    }

    static List<WrongPosting> wrongPostings() {
        return List.of(
                new WrongPosting(NOT_CONSERVED, venue -> venue.credit(venue.wallet(USDT), 1)),
                new WrongPosting(NOT_CONSERVED, venue -> venue.credit(venue.wallet(USDT), -1)),
                new WrongPosting(NOT_CONSERVED, venue -> venue.move(venue.wallet(USDT), venue.wallet(ETH), 1)),
                new WrongPosting(
                        "WALLET 1/0 of denom 0 is overdrawn by 1 units",
                        venue -> venue.move(venue.wallet(USDT), venue.fund(), 100 * ONE + 1)),
                new WrongPosting(
                        "SUBACCOUNT 1/1 of denom 0 is overdrawn by 1 units",
                        venue -> venue.exchange.ledger.hold(
                                venue.subaccount(), venue.subaccount().available() + 1)),
                new WrongPosting(
                        "FEE_POOL 0/0 of denom 0 is overdrawn by 1 units",
                        venue -> venue.move(
                                venue.feePool(), venue.fund(), venue.feePool().total() + 1)),
                new WrongPosting(
                        "INSURANCE_FUND 0/0 of denom 0 is overdrawn by 1 units",
                        venue -> venue.move(venue.fund(), venue.wallet(USDT), 50 * ONE + 1)),
                new WrongPosting(
                        "MARKET 0/0 of denom 0 is overdrawn by 1 units",
                        venue -> venue.move(venue.market(), venue.wallet(USDT), 150 * ONE + 1)));
    }

    static List<WrongState> wrongStates() {
        return List.of(
                new WrongState(
                        "denom 0 is not conserved: it is off by 1 units",
                        after(venue -> venue.credit(venue.wallet(USDT), 1))),
                new WrongState(
                        "denom 0 is overdrawn by 1 units",
                        after(venue -> venue.move(venue.wallet(USDT), venue.fund(), 100 * ONE + 1))),
                new WrongState(
                        "denom 0 is overdrawn by 2 units",
                        after(venue -> venue.move(venue.market(), venue.wallet(USDT), 150 * ONE + 2))),
                new WrongState(
                        "what is held in SUBACCOUNT 1/1 of denom 0 is not what its orders hold",
                        after(venue -> venue.exchange.ledger.hold(venue.subaccount(), 1))),
                new WrongState("an order holds money of an empty balance", after(venue -> {
                    venue.exchange.ledger.release(venue.subaccount(), BID_HOLD);
                    venue.move(
                            venue.subaccount(),
                            venue.wallet(USDT),
                            venue.subaccount().total());
                })),
                // An order is stored as its price, quantity, unfilled quantity and hold.
                new WrongState(
                        "order 3 holds 91091001 units and needs 91091000",
                        venue -> replace(venue.snapshot(), run(BID_HOLD), BID_HOLD + 1)),
                new WrongState(
                        "order 3 is live with nothing to fill, or with a fill unsettled",
                        venue -> replace(venue.snapshot(), run(venue.spotUnits(7), BID_HOLD), 0, 0)),
                new WrongState("the book of market 1 is crossed", venue -> {
                    var book = venue.exchange.markets.all().get(1).book;
                    return replace(
                            venue.snapshot(), run(book.bestPrice(false), venue.spotUnits(5)), book.bestPrice(true));
                }),
                // A position is stored as its quantity and margin.
                new WrongState("the long and short quantities of market 0 differ", venue -> {
                    long quantity =
                            venue.exchange.derivativeMarkets.all().get(0).openInterest();
                    return replace(venue.snapshot(), run(quantity, 77 * ONE), quantity + 1);
                }));
    }

    @ParameterizedTest
    @MethodSource("wrongPostings")
    void aWrongPostingStopsTheCommandBeforeItsAnswer(WrongPosting wrong) {
        Venue venue = new Venue(2);
        wrong.post().accept(venue);

        assertThatThrownBy(() -> venue.accept(ANY_COMMAND))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage(BROKEN + wrong.breach());
        venue.log.drain(venue.runner);
        venue.runner.flush();
        assertThat(venue.answer.size()).isZero();
    }

    @ParameterizedTest
    @MethodSource("wrongPostings")
    void underRules1AWrongPostingStopsNothingNotEvenAfterARaise(WrongPosting wrong) {
        Venue venue = new Venue(1);
        wrong.post().accept(venue);

        venue.accept(ANY_COMMAND);
        venue.accept(RAISE);
        venue.accept("{'op':'open_account','account':'dan'}");
    }

    @Test
    void aBalanceMayDipWithinACommandAndAMarketMayOweWhatItsFundHas() {
        Venue venue = new Venue(2);
        venue.move(venue.feePool(), venue.wallet(USDT), 5 * ONE);
        venue.move(venue.wallet(USDT), venue.feePool(), 5 * ONE);
        venue.move(venue.market(), venue.wallet(USDT), 150 * ONE);

        venue.accept(ANY_COMMAND);

        assertThat(checkedSnapshotOf(venue.snapshot())).isEqualTo(venue.snapshot());
    }

    @Test
    void aDebtOfRules1MayStayOrShrinkButNotGrow() {
        Venue venue = new Venue(1);
        venue.move(venue.wallet(USDT), venue.fund(), 110 * ONE);
        venue.accept(ANY_COMMAND);
        venue.accept(RAISE);
        assertThat(checkedSnapshotOf(venue.snapshot())).isEqualTo(venue.snapshot());
        venue.accept("{'op':'fund','account':'ann','denom':'usdt','amount':'4'}");

        venue.move(venue.wallet(USDT), venue.fund(), 5 * ONE);

        assertThatThrownBy(() -> checkedSnapshotOf(venue.snapshot()))
                .hasMessage(BROKEN + "denom 0 is overdrawn by 1000000 units");
        assertThatThrownBy(() -> venue.accept(ANY_COMMAND))
                .hasMessage(BROKEN + "WALLET 1/0 of denom 0 is overdrawn by 11000000 units");
    }

    @ParameterizedTest
    @MethodSource("wrongStates")
    void aWrongStateIsNotWritten(WrongState wrong) {
        Engine engine = restore(wrong.snapshot().apply(new Venue(2)));
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        assertThatThrownBy(() -> engine.writeSnapshot(out))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage(BROKEN + wrong.fault());
        assertThat(out.size()).isZero();
    }

    @ParameterizedTest
    @MethodSource("wrongStates")
    void underRules1AWrongStateIsWritten(WrongState wrong) {
        byte[] snapshot = wrong.snapshot().apply(new Venue(1));

        assertThat(checkedSnapshotOf(snapshot)).isEqualTo(snapshot);
    }

    private static Function<Venue, byte[]> after(Consumer<Venue> harm) {
        return venue -> {
            harm.accept(venue);
            return venue.snapshot();
        };
    }

    private static Engine restore(byte[] snapshot) {
        return Engine.restore(new ByteArrayInputStream(snapshot), new EventLog());
    }

    private static byte[] checkedSnapshotOf(byte[] snapshot) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        restore(snapshot).writeSnapshot(out);
        return out.toByteArray();
    }

    /** An exchange after the set-up, whose ledger a test may change behind the rules' back. The accounts are ann's. */
    static final class Venue {
        final EventLog log = new EventLog();
        final ByteArrayOutputStream answer = new ByteArrayOutputStream();
        final Exchange exchange;
        final CommandRunner runner;

        Venue(int rules) {
            exchange = new Exchange(rules, log, Engine.DEFAULT_HASH_SEED);
            CommandRoutes.install(exchange);
            runner = new CommandRunner((buffer, offset, length) -> exchange.dispatcher.run(buffer, offset), answer);
            SET_UP.lines().forEach(this::accept);
        }

        void accept(String command) {
            answer.reset();
            runner.apply(TextCommand.parse(command.replace('\'', '"')));
            log.drain(runner);
            runner.flush();
            assertThat(answer.toString(UTF_8)).contains("\"ok\":true");
        }

        /** With no check. */
        byte[] snapshot() {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            new SnapshotCodec(exchange).write(new StateWriter(out));
            return out.toByteArray();
        }

        void credit(LedgerBalance balance, long amount) {
            exchange.ledger.credit(balance, amount);
        }

        void move(LedgerBalance from, LedgerBalance to, long amount) {
            credit(from, -amount);
            credit(to, amount);
        }

        long spotUnits(long quantity) {
            return quantity * Decimals.powerOfTen(exchange.markets.all().get(1).quantityDecimals());
        }

        LedgerBalance wallet(int denom) {
            return exchange.accounts.get(1).wallet.of(exchange.denoms.get(denom));
        }

        LedgerBalance subaccount() {
            return exchange.accounts.balanceToDebit(1, 1, exchange.denoms.get(USDT));
        }

        LedgerBalance feePool() {
            return exchange.denoms.get(USDT).feePool;
        }

        LedgerBalance fund() {
            return exchange.funds.all().get(0).balance;
        }

        LedgerBalance market() {
            return exchange.derivativeMarkets.all().get(0).balance;
        }
    }
}
