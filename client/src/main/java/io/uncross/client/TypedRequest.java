package io.uncross.client;

import static io.uncross.client.TypedRequestEncoder.isCid;
import static io.uncross.client.TypedRequestEncoder.isName;
import static io.uncross.client.TypedRequestEncoder.isNumber;
import static io.uncross.client.TypedRequestEncoder.isSubaccount;
import static io.uncross.client.TypedRequestEncoder.isTime;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.CancelSpotOrderEncoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderEncoder;
import io.uncross.protocol.sbe.DepositEncoder;
import io.uncross.protocol.sbe.FindAccountEncoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderFieldsEncoder;
import io.uncross.protocol.sbe.OrderRefFieldsEncoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.ShowBookEncoder;
import io.uncross.protocol.sbe.SubaccountTransferEncoder;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.protocol.sbe.WithdrawEncoder;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The command or query of a typed call, with the caller's arguments. It is from the session's own account. */
interface TypedRequest {
    /** Asked when the request's turn has come, since it may depend on a market that is just being launched. */
    int templateId(Directory directory);

    /** The lowest version of the schema that carries it. */
    default int schemaVersion() {
        return 0;
    }

    /** Whether the message has a field for each argument, and each field can hold its value. */
    boolean fits(Directory directory);

    /** Writes the fields after the sender. The request must fit. */
    void encode(TypedRequestEncoder out);

    /** Names the arguments as a command file would, for the message of a refusal or an error. */
    void describe(RequestText text);

    /** A request that has no field but its sender. */
    record NoArguments(int template) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            return template;
        }

        @Override
        public boolean fits(Directory directory) {
            return true;
        }

        @Override
        public void encode(TypedRequestEncoder out) {}

        @Override
        public void describe(RequestText text) {}
    }

    record PlaceOrder(Order order) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            MarketKind kind = kindOf(order.market, directory);
            return order.atMarket ? OrderTemplates.marketOrder(kind) : OrderTemplates.limitOrder(kind);
        }

        @Override
        public int schemaVersion() {
            return order.timeInForce == null && order.expiresAt == null && order.selfTrade == null ? 0 : 1;
        }

        @Override
        public boolean fits(Directory directory) {
            boolean backed = order.margin != null || order.reduceOnly;
            return isSubaccount(order.subaccount)
                    && isName(order.market)
                    && isNumber(order.price)
                    && isNumber(order.quantity)
                    && order.type != OrderType.NULL_VAL
                    && order.timeInForce != TimeInForce.NULL_VAL
                    && order.selfTrade != SelfTrade.NULL_VAL
                    && (order.expiresAt == null || isTime(order.expiresAt))
                    && (order.triggerPrice == null || isNumber(order.triggerPrice))
                    && (order.feeRecipient == null || isName(order.feeRecipient))
                    && !Objects.equals(order.expirationBlock, OrderFieldsEncoder.expirationBlockNullValue())
                    && (order.cid == null || isCid(order.cid))
                    && (order.margin == null || isNumber(order.margin))
                    && !(backed && kindOf(order.market, directory) == MarketKind.SPOT);
        }

        /** The orders of all kinds of market start with the same fields. A spot order ends before its backing. */
        @Override
        public void encode(TypedRequestEncoder out) {
            CreateDerivativeLimitOrderEncoder create = out.body(new CreateDerivativeLimitOrderEncoder());
            OrderFieldsEncoder fields = create.order();
            out.put(fields.subaccount(), order.subaccount);
            fields.market(out.names().market(order.market))
                    .side(order.side)
                    .type(Objects.requireNonNullElse(order.type, OrderType.NONE))
                    .feeRecipient(
                            order.feeRecipient == null
                                    ? OrderFieldsEncoder.feeRecipientNullValue()
                                    : out.names().account(order.feeRecipient))
                    .expirationBlock(Objects.requireNonNullElse(
                            order.expirationBlock, OrderFieldsEncoder.expirationBlockNullValue()))
                    .cid(Objects.requireNonNullElse(order.cid, ""));
            out.put(fields.price(), order.price);
            out.put(fields.quantity(), order.quantity);
            out.put(fields.triggerPrice(), order.triggerPrice);
            out.put(create.backing().margin(), order.margin);
            create.backing().reduceOnly(order.reduceOnly ? OptionalBool.TRUE : OptionalBool.NONE);
            if (schemaVersion() > 0) {
                out.putOrderOptions(
                        order.market,
                        Objects.requireNonNullElse(order.timeInForce, TimeInForce.NONE),
                        order.expiresAt == null ? OrderOptionsWriter.NO_EXPIRY : order.expiresAt.getEpochSecond(),
                        Objects.requireNonNullElse(order.selfTrade, SelfTrade.NONE));
            }
        }

        @Override
        public void describe(RequestText text) {
            text.subaccount("subaccount", order.subaccount)
                    .text("market", order.market)
                    .word("side", order.side)
                    .word("type", order.type)
                    .number("price", order.price)
                    .number("quantity", order.quantity)
                    .number("trigger_price", order.triggerPrice)
                    .text("fee_recipient", order.feeRecipient)
                    .number("expiration_block", order.expirationBlock)
                    .text("cid", order.cid)
                    .number("margin", order.margin)
                    .text("reduce_only", order.reduceOnly ? "true" : null)
                    .word("time_in_force", order.timeInForce)
                    .time("expires_at", order.expiresAt)
                    .word("self_trade", order.selfTrade);
        }
    }

    /** Exactly one of the id, the cid and the hash names the order. */
    record CancelOrder(
            long subaccount,
            String market,
            @Nullable Long orderId,
            @Nullable String cid,
            @Nullable String hash) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            return OrderTemplates.cancel(kindOf(market, directory));
        }

        @Override
        public boolean fits(Directory directory) {
            return isSubaccount(subaccount)
                    && isName(market)
                    && (orderId != null || (cid != null ? isCid(cid) : isName(Objects.requireNonNull(hash))));
        }

        /** The cancels of all kinds of market have the same fields. */
        @Override
        public void encode(TypedRequestEncoder out) {
            OrderRefFieldsEncoder order = out.body(new CancelSpotOrderEncoder()).order();
            out.put(order.subaccount(), subaccount);
            order.market(out.names().market(market))
                    .orderId(hash != null ? out.names().order(hash) : Objects.requireNonNullElse(orderId, 0L))
                    .cid(Objects.requireNonNullElse(cid, ""));
        }

        @Override
        public void describe(RequestText text) {
            text.subaccount("subaccount", subaccount)
                    .text("market", market)
                    .number("order_id", orderId)
                    .text("cid", cid)
                    .text("order_hash", hash);
        }
    }

    record Deposit(long subaccount, String denom, BigDecimal amount) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            return DepositEncoder.TEMPLATE_ID;
        }

        @Override
        public boolean fits(Directory directory) {
            return isSubaccount(subaccount) && isName(denom) && isNumber(amount);
        }

        @Override
        public void encode(TypedRequestEncoder out) {
            DepositEncoder deposit = out.body(new DepositEncoder());
            deposit.subaccount().account(out.sender()).number(subaccount);
            out.put(deposit.denom(out.names().denom(denom)).amount(), amount);
        }

        @Override
        public void describe(RequestText text) {
            text.text("denom", denom).number("amount", amount).subaccount("subaccount", subaccount);
        }
    }

    record Withdraw(long subaccount, String denom, BigDecimal amount) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            return WithdrawEncoder.TEMPLATE_ID;
        }

        @Override
        public boolean fits(Directory directory) {
            return isSubaccount(subaccount) && isName(denom) && isNumber(amount);
        }

        @Override
        public void encode(TypedRequestEncoder out) {
            WithdrawEncoder withdraw = out.body(new WithdrawEncoder());
            out.put(withdraw.subaccount(), subaccount);
            out.put(withdraw.denom(out.names().denom(denom)).amount(), amount);
        }

        @Override
        public void describe(RequestText text) {
            text.text("denom", denom).number("amount", amount).subaccount("subaccount", subaccount);
        }
    }

    record Transfer(long from, long to, String denom, BigDecimal amount) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            return SubaccountTransferEncoder.TEMPLATE_ID;
        }

        @Override
        public boolean fits(Directory directory) {
            return isSubaccount(from) && isSubaccount(to) && isName(denom) && isNumber(amount);
        }

        @Override
        public void encode(TypedRequestEncoder out) {
            SubaccountTransferEncoder transfer = out.body(new SubaccountTransferEncoder());
            out.put(transfer.from(), from);
            out.put(transfer.to(), to);
            out.put(transfer.denom(out.names().denom(denom)).amount(), amount);
        }

        @Override
        public void describe(RequestText text) {
            text.text("denom", denom)
                    .number("amount", amount)
                    .subaccount("from", from)
                    .subaccount("to", to);
        }
    }

    record ShowBook(String market) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            return ShowBookEncoder.TEMPLATE_ID;
        }

        @Override
        public boolean fits(Directory directory) {
            return isName(market);
        }

        @Override
        public void encode(TypedRequestEncoder out) {
            out.body(new ShowBookEncoder()).market(out.names().market(market));
        }

        @Override
        public void describe(RequestText text) {
            text.text("market", market);
        }
    }

    record FindAccount(String account) implements TypedRequest {
        @Override
        public int templateId(Directory directory) {
            return FindAccountEncoder.TEMPLATE_ID;
        }

        @Override
        public boolean fits(Directory directory) {
            return isName(account);
        }

        @Override
        public void encode(TypedRequestEncoder out) {
            out.body(new FindAccountEncoder()).account(account);
        }

        @Override
        public void describe(RequestText text) {
            text.text("account", account);
        }
    }

    /** An unknown market counts as a spot market. The engine refuses it in either case. */
    static MarketKind kindOf(String market, Directory directory) {
        return Objects.requireNonNullElse(directory.marketKind(directory.marketId(market)), MarketKind.SPOT);
    }
}
