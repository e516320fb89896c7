package io.uncross.engine.derivatives;

import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.PositionUpdateEncoder;
import io.uncross.protocol.sbe.PositionUpdateV1Encoder;
import io.uncross.protocol.sbe.Side;

/** Changes positions, keeps the open interest true, and tells each position's owner once a block. */
public final class PositionKeeper {
    private final EventEncoder events;

    private final PositionUpdateV1Encoder update = new PositionUpdateV1Encoder();
    private final PositionFigures figures = new PositionFigures();
    private final FixedPoint scratch = new FixedPoint();

    public PositionKeeper(EventEncoder events) {
        this.events = events;
    }

    /** Changes a position's margin, and leaves the funding that it owes for later. */
    public void addMargin(DerivativeAccount account, long change) {
        DerivativePosition position = new DerivativePosition().copy(account.position);
        position.addMargin(change);
        set(account, position);
    }

    public void close(DerivativeAccount account) {
        set(account, new DerivativePosition());
    }

    /** Publishes each position that the block has changed. */
    public void publishChanges(DerivativeMarket market) {
        for (int i = 0; i < market.changedPositions.size(); i++) {
            market.changedPositions.get(i).positionChanged = false;
            publish(market.changedPositions.get(i));
        }
        market.changedPositions.clear();
    }

    /** Answers a query with an open position and its figures. */
    public void report(DerivativeAccount account) {
        events.start(update, account.ownerId);
        describe(account);
        figures.describe(account, update);
    }

    private void publish(DerivativeAccount account) {
        events.startInFirstForm(update, PositionUpdateEncoder.BLOCK_LENGTH, account.ownerId);
        describe(account);
    }

    private void describe(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        DerivativePosition position = account.position;
        long entryPrice = position.isOpen()
                ? market.priceOf(scratch, position.cost, position.quantity).round()
                : 0;
        update.market(market.id).side(position.isLong || !position.isOpen() ? Side.BUY : Side.SELL);
        account.subaccount.putInto(update.subaccount());
        Decimals.put(update.quantity(), position.quantity, market.quantityDecimals());
        Decimals.put(update.entryPrice(), entryPrice, market.priceDecimals());
        Decimals.put(update.margin(), position.margin, market.quote.decimals);
    }

    void set(DerivativeAccount account, DerivativePosition position) {
        DerivativeMarket market = account.market();
        market.openInterest += position.longQuantity() - account.position.longQuantity();
        boolean wasOpen = account.position.isOpen();
        if (market.positionCap != null) {
            market.positionCap.countPosition(account.ownerId, account.position, -1);
            market.positionCap.countPosition(account.ownerId, position, 1);
        }
        account.position.copy(position);
        if (account.member != null) {
            market.crossPositions += (position.isOpen() ? 1 : 0) - (wasOpen ? 1 : 0);
            account.member.onPositionChanged();
        }
        market.file(account);
        if (!account.positionChanged) {
            account.positionChanged = true;
            market.changedPositions.add(account);
            market.markDirty();
        }
    }
}
