package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PlaceFieldsDecoder;
import io.uncross.protocol.sbe.PostingV1Decoder;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/** Reads from postings and fills every change of every wallet, stake and subaccount. */
final class Movements implements Scene.Observer {
    /** Where an account keeps money of one denom. */
    record Purse(Place place, int owner, long number, String denom) {
        static Purse at(PlaceFieldsDecoder at, String denom) {
            return new Purse(at.place(), at.owner(), at.number(), denom);
        }

        boolean isOfAccount() {
            return place == Place.WALLET || place == Place.SUBACCOUNT || place == Place.STAKE;
        }
    }

    /** What does not apply is empty. */
    record Movement(
            Purse purse,
            BigDecimal amount,
            String reason,
            String market,
            String cid,
            String counterpart,
            String reference) {}

    private final PostingV1Decoder posting = new PostingV1Decoder();
    private final FillDecoder fill = new FillDecoder();
    private final Scene scene;
    private final Consumer<Movement> listener;

    Movements(Scene scene, Consumer<Movement> listener) {
        this.scene = scene;
        this.listener = listener;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == PostingV1Decoder.TEMPLATE_ID) {
            posting.wrapAndApplyHeader(buffer, offset, scene.header);
            onPosting();
        } else if (template == FillDecoder.TEMPLATE_ID) {
            fill.wrapAndApplyHeader(buffer, offset, scene.header);
            onFill();
        }
    }

    private void onPosting() {
        Purse purse = Purse.at(posting.at(), scene.names.denomName(posting.denom()));
        if (purse.isOfAccount()) {
            int other = posting.counterOwner();
            String market = switch (posting.counterPlace()) {
                case MARKET -> scene.names.ticker(other);
                case INSURANCE_FUND -> scene.names.fundTicker(other);
                default -> "";
            };
            String counterpart = switch (posting.counterPlace()) {
                case WALLET -> "wallet of " + scene.names.accountName(other);
                case SUBACCOUNT -> scene.names.subaccountName(other, posting.counterNumber());
                default -> Trades.word(posting.counterPlace());
            };
            BigDecimal amount = toBigDecimal(posting.amount());
            listener.accept(new Movement(
                    purse, amount, Trades.word(posting.reason()), market, "", counterpart, posting.reference()));
        }
    }

    private void onFill() {
        Scene.Denoms denoms = scene.denomsOf(fill.market());
        int owner = fill.subaccount().account();
        long number = fill.subaccount().number();
        String reason = switch (fill.role()) {
            case LIQUIDATION, SETTLEMENT -> Trades.word(fill.role());
            default -> Trades.word(fill.side());
        };
        if (!denoms.base().isEmpty()) {
            BigDecimal quantity = toBigDecimal(fill.quantity());
            BigDecimal change = fill.side() == Side.BUY ? quantity : quantity.negate();
            ofFill(owner, number, denoms.base(), change, reason, fill.cid());
        }
        ofFill(owner, number, denoms.quote(), toBigDecimal(fill.quoteChange()), reason, fill.cid());
        // The order is its owner's business, so another recipient is not told its cid.
        String cid = fill.feeRecipient() == owner ? fill.cid() : "";
        ofFill(fill.feeRecipient(), 0, denoms.quote(), toBigDecimal(fill.recipientFee()), "fee_share", cid);
    }

    private void ofFill(int owner, long number, String denom, BigDecimal amount, String reason, String cid) {
        if (amount.signum() != 0) {
            Purse purse = new Purse(Place.SUBACCOUNT, owner, number, denom);
            listener.accept(new Movement(purse, amount, reason, scene.names.ticker(fill.market()), cid, "", ""));
        }
    }
}
