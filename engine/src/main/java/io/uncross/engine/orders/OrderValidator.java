package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.BELOW_MIN_NOTIONAL;
import static io.uncross.protocol.sbe.ErrorCode.DUPLICATE_CID;
import static io.uncross.protocol.sbe.ErrorCode.EXCHANGE_DISABLED;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRATION_BLOCK;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_QUANTITY;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_TRIGGER_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_MARKET;
import static io.uncross.protocol.sbe.ErrorCode.WORST_PRICE_NOT_REACHED;
import static io.uncross.protocol.sbe.ErrorCode.WOULD_CROSS;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.MutableDecimal;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ErrorCode;
import org.jspecify.annotations.Nullable;

/** The checks that orders of every kind of market share. Each handler runs them in the order that its rules give. */
public final class OrderValidator {
    private final Accounts accounts;
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final Parameters parameters;
    private final Rules rules;
    private final CurrentBlock block;
    private final Refusal refusal;

    private final ControlsValidator controls;
    private final FixedPoint scratch = new FixedPoint();

    public OrderValidator(
            Accounts accounts,
            MarketRegistry markets,
            OrderManager orders,
            Parameters parameters,
            Rules rules,
            CurrentBlock block,
            Refusal refusal) {
        this.accounts = accounts;
        this.markets = markets;
        this.orders = orders;
        this.parameters = parameters;
        this.rules = rules;
        this.block = block;
        this.refusal = refusal;
        controls = new ControlsValidator(block, refusal);
    }

    public boolean checkAccounts(OrderRequest request) {
        return accounts.checkOpen(request.owner(), "subaccount")
                && accounts.checkOpen(request.feeRecipient(), "fee_recipient");
    }

    public boolean checkTriggerPrice(OrderRequest request) {
        MutableDecimal trigger = request.triggerPrice();
        if (!trigger.isPositive()) {
            return !(request.isConditional() || trigger.isNegative())
                    || refusal.because(INVALID_TRIGGER_PRICE, "trigger_price", "must be above 0");
        }
        if (!request.isConditional() && rules.has(RuleChange.STRAY_TRIGGER_PRICE_IS_REFUSED)) {
            return refusal.because(
                    INVALID_TRIGGER_PRICE,
                    "trigger_price",
                    "must be left out of an order that is not a stop or a take_profit");
        }
        return (trigger.hasFewPlaces() && !trigger.into(scratch, 0).isSaturated())
                || refusal.because(INVALID_TRIGGER_PRICE, "trigger_price", "must have at most 18 digits and 18 places");
    }

    public boolean checkOwnerCidAndSigns(OrderRequest request) {
        return accounts.checkOwner(request.sender(), request.owner(), "subaccount")
                && checkCidLength(request)
                && checkAboveZero(request);
    }

    /** The last check of form. */
    public boolean checkOptions(OrderRequest request) {
        return request.options().isEmpty() || controls.checkForm(request);
    }

    /** Checks an order against its market's mode, band and caps on size. A market order's price is cut back to the band. */
    public boolean admitUnderControls(ListedMarket market, OrderRequest request, boolean testsBand) {
        return (market.controls() == null && !request.options().hasExpiry())
                || controls.admit(market, request, testsBand);
    }

    public boolean checkOpen(ListedMarket market) {
        return market.isOpen()
                || refusal.because(ErrorCode.MARKET_RESTRICTED, "market", "must be in the trading mode open");
    }

    public boolean checkAboveZero(OrderRequest request) {
        if (!request.quantity().isPositive()) {
            return refusal.because(INVALID_QUANTITY, "quantity", "must be above 0");
        }
        return request.price().isPositive() || refusal.because(INVALID_PRICE, "price", "must be above 0");
    }

    public boolean checkEnabled(MarketFamily family) {
        return parameters.isOn(family.tradingSwitch)
                || refusal.because(EXCHANGE_DISABLED, "op", "needs this kind of trading to be enabled");
    }

    public @Nullable ListedMarket checkActiveMarket(int id, MarketFamily family) {
        ListedMarket market = markets.checkFamily(id, family);
        return market != null && checkActive(market) ? market : null;
    }

    public boolean checkActive(ListedMarket market) {
        return market.isActive() || refusal.because(UNKNOWN_MARKET, "market", "must be active");
    }

    /** The price and the quantity are the request's, in the market's scale. */
    public boolean checkTicks(ListedMarket market, long price, long quantity, OrderRequest request) {
        return checkPriceTick(market, price, request) && checkQuantityTick(market, quantity, request.quantity());
    }

    boolean checkQuantityTick(ListedMarket market, long quantity, MutableDecimal sent) {
        return checkTick(
                quantity, sent, market.quantityTick(), market.quantityDecimals(), INVALID_QUANTITY, "quantity");
    }

    public boolean checkPriceTick(ListedMarket market, long price, OrderRequest request) {
        return checkTick(price, request.price(), market.priceTick(), market.priceDecimals(), INVALID_PRICE, "price");
    }

    public boolean checkMinNotional(ListedMarket market, FixedPoint notional) {
        if (!market.isBelowMinNotional(notional)) {
            return true;
        }
        Decimal least = market.params().minNotional();
        return refusal.because(
                BELOW_MIN_NOTIONAL,
                "quantity",
                "times the price must be at least the market's min_notional",
                least.mantissa(),
                -least.exponent());
    }

    public boolean checkExpiration(OrderRequest request) {
        if (request.expirationBlock() == 0) {
            return true;
        }
        if (request.isMarket()) {
            return refusal.because(INVALID_EXPIRATION_BLOCK, "expiration_block", "must be left out of a market order");
        }
        return request.expirationBlock() > block.height()
                || refusal.because(
                        INVALID_EXPIRATION_BLOCK,
                        "expiration_block",
                        "must be above the height of this block",
                        block.height(),
                        0);
    }

    public boolean checkWouldRest(ListedMarket market, boolean buy, long price) {
        return !market.book.isReachedBy(buy, price)
                || refusal.because(
                        WOULD_CROSS,
                        "price",
                        "of a post-only order must not reach the best price of the other side",
                        market.book.bestPrice(!buy),
                        market.priceDecimals());
    }

    public boolean checkWouldTrade(ListedMarket market, boolean buy, long price) {
        long facing = market.book.bestPrice(!buy);
        return market.book.isReachedBy(buy, price)
                || refusal.because(
                        WORST_PRICE_NOT_REACHED,
                        "price",
                        "of a market order must reach the best resting price of the other side",
                        facing == OrderBook.NO_PRICE ? Decimals.ABSENT : facing,
                        market.priceDecimals());
    }

    public boolean checkCidIsFree(OrderRequest request) {
        return request.replaced() != null
                || orders.withCid(Subaccount.key(request.owner(), request.subaccountNumber()), request) == null
                || refusal.because(DUPLICATE_CID, "cid", "must not be that of a live order of this subaccount");
    }

    public boolean checkAtomicAllowed(OrderRequest request) {
        return !request.isAtomic()
                || parameters.isOn(Parameter.ATOMIC_MARKET_ORDER_ACCESS_LEVEL)
                || refusal.because(
                        UNAUTHORIZED, "type", "may not be atomic while atomic_market_order_access_level is Nobody");
    }

    /** The hold is available, counting that of the order which it replaces, and the balance's pool can do without it. */
    public boolean checkFunds(LedgerBalance balance, long hold, @Nullable WorkingOrder replaced) {
        long released = replaced == null ? 0 : replaced.hold();
        long available = balance.available() + released;
        return hold <= available
                ? balance.checkCanSpare(hold - released)
                : refusal.because(
                        INSUFFICIENT_FUNDS,
                        "quantity",
                        "must need a hold of no more than the subaccount has available",
                        available,
                        balance.denom.decimals);
    }

    public boolean checkAccountLimits(MarketAccount account, @Nullable WorkingOrder replaced) {
        long limit = parameters.get(Parameter.MAX_LIVE_ORDERS_PER_ACCOUNT);
        if (replaced == null && account.liveOrdersOfOwner() >= limit) {
            return refusal.because(
                    LIMIT_EXCEEDED,
                    "subaccount",
                    "must belong to an account with fewer live orders than max_live_orders_per_account",
                    limit,
                    0);
        }
        return account.subaccount.hasNonceLeft()
                || refusal.because(
                        LIMIT_EXCEEDED, "subaccount", "must have placed fewer orders than", NumericLimits.NONCE, 0);
    }

    boolean checkCidLength(ClientOrderIdHolder request) {
        return !request.isCidTooLong() || refusal.because(INVALID_COMMAND, "cid", "must have at most 36 bytes");
    }

    private boolean checkTick(long value, MutableDecimal sent, long tick, int places, ErrorCode error, String field) {
        if (value > 0 && value <= NumericLimits.SUPPLY && value % tick == 0) {
            return true;
        }
        return sent.into(scratch, places).isSaturated()
                ? refusal.because(
                        error,
                        field,
                        "must have at most 18 digits, and fit the market's numbers, which go up to",
                        NumericLimits.SUPPLY,
                        places)
                : refusal.because(error, field, "must be a multiple of the market's tick", tick, places);
    }
}
