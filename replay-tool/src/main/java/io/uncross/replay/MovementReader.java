package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PostingV1Decoder;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/** Reads from postings and fills every change of every balance: of accounts, markets, funds and pools. */
public final class MovementReader implements EventContext.Observer {
    private final PostingV1Decoder posting = new PostingV1Decoder();
    private final FillDecoder fill = new FillDecoder();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EventContext context;
    private final Consumer<Movement> listener;

    public MovementReader(EventContext context, Consumer<Movement> listener) {
        this.context = context;
        this.listener = listener;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == PostingV1Decoder.TEMPLATE_ID) {
            posting.wrapAndApplyHeader(buffer, offset, header);
            onPosting();
        } else if (template == FillDecoder.TEMPLATE_ID) {
            fill.wrapAndApplyHeader(buffer, offset, header);
            onFill();
        }
    }

    private void onPosting() {
        BalanceKey key = BalanceKey.at(posting.at(), context.names().denomName(posting.denom()));
        if (key.isOfAccount()) {
            int other = posting.counterOwner();
            String market = switch (posting.counterPlace()) {
                case MARKET -> context.names().ticker(other);
                case INSURANCE_FUND -> context.names().fundTicker(other);
                default -> "";
            };
            String counterpart = switch (posting.counterPlace()) {
                case WALLET -> "wallet of " + context.names().accountName(other);
                case SUBACCOUNT -> context.names().subaccountName(other, posting.counterNumber());
                default -> TextForms.word(posting.counterPlace());
            };
            BigDecimal amount = toBigDecimal(posting.amount());
            listener.accept(new Movement(
                    key, amount, TextForms.word(posting.reason()), market, "", counterpart, posting.reference()));
        } else if (key.place() != Place.OUTSIDE) {
            listener.accept(new Movement(key, toBigDecimal(posting.amount()), TextForms.word(posting.reason())));
        }
    }

    private void onFill() {
        EventContext.MarketDenoms denoms = context.denomsOf(fill.market());
        int owner = fill.subaccount().account();
        long number = fill.subaccount().number();
        boolean isForced = fill.role() != FillRole.MAKER && fill.role() != FillRole.TAKER;
        String reason = TextForms.word(isForced ? fill.role() : fill.side());
        String ownCid = fill.cid();
        if (!denoms.base().isEmpty()) {
            BigDecimal quantity = toBigDecimal(fill.quantity());
            BigDecimal change = fill.side() == Side.BUY ? quantity : quantity.negate();
            ofFill(owner, number, denoms.base(), change, reason, ownCid);
        }
        BigDecimal fee = toBigDecimal(fill.fee());
        BigDecimal beforeFee = toBigDecimal(fill.quoteChange()).add(fee);
        if (beforeFee.signum() == 0 && isForced) {
            // The owner must see that the position was closed, though nothing came back.
            report(owner, number, denoms.quote(), beforeFee, reason, ownCid);
        }
        ofFill(owner, number, denoms.quote(), beforeFee, reason, ownCid);
        ofFill(owner, number, denoms.quote(), fee.negate(), "fee", ownCid);
        // The order is its owner's business, so another recipient is not told its cid.
        String cid = fill.feeRecipient() == owner ? ownCid : "";
        ofFill(fill.feeRecipient(), 0, denoms.quote(), toBigDecimal(fill.recipientFee()), "fee_share", cid);
        addOtherSide(denoms, reason);
    }

    /**
     * A fill has no posting for the other side of its quote. In spot that is the fee pool. In a derivative it is the
     * market, and the fee goes to the pool; but a settlement posts its fees apart, after all its fills.
     */
    private void addOtherSide(EventContext.MarketDenoms denoms, String reason) {
        BigDecimal paid = toBigDecimal(fill.quoteChange()).negate();
        BigDecimal toPool = paid;
        if (denoms.base().isEmpty()) {
            toPool = fill.role() == FillRole.SETTLEMENT ? BigDecimal.ZERO : toBigDecimal(fill.fee());
            BalanceKey market = new BalanceKey(Place.MARKET, fill.market(), 0, denoms.quote());
            listener.accept(new Movement(market, paid.subtract(toPool), reason));
        }
        BalanceKey pool = new BalanceKey(Place.FEE_POOL, 0, 0, denoms.quote());
        listener.accept(new Movement(pool, toPool.subtract(toBigDecimal(fill.recipientFee())), reason));
    }

    private void ofFill(int owner, long number, String denom, BigDecimal amount, String reason, String cid) {
        if (amount.signum() != 0) {
            report(owner, number, denom, amount, reason, cid);
        }
    }

    private void report(int owner, long number, String denom, BigDecimal amount, String reason, String cid) {
        BalanceKey key = new BalanceKey(Place.SUBACCOUNT, owner, number, denom);
        listener.accept(new Movement(key, amount, reason, context.names().ticker(fill.market()), cid, "", ""));
    }
}
