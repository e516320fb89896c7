package io.uncross.gateway.limits;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderReducedDecoder;
import io.uncross.protocol.sbe.PostingDecoder;
import io.uncross.protocol.sbe.PriceUpdateDecoder;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.concurrent.NanoClock;

/** The quota of each account that has had a session, and the commands of all that are under way. */
public final class AccountQuotas {
    private final GatewayLimits limits;
    private final NanoClock clock;
    private final Int2ObjectHashMap<AccountQuota> byAccount = new Int2ObjectHashMap<>();
    private long bytesInFlight;

    public AccountQuotas(GatewayLimits limits, NanoClock clock) {
        this.limits = limits;
        this.clock = clock;
    }

    /** Whether an event shows that its command moved money, an order or a price, which a key with no money cannot. */
    public static boolean showsEffect(int event) {
        return event == OrderAcceptedDecoder.TEMPLATE_ID
                || event == OrderCancelledDecoder.TEMPLATE_ID
                || event == OrderReducedDecoder.TEMPLATE_ID
                || event == PostingDecoder.TEMPLATE_ID
                || event == PriceUpdateDecoder.TEMPLATE_ID;
    }

    public AccountQuota of(int account) {
        AccountQuota quota = byAccount.get(account);
        if (quota == null) {
            quota = new AccountQuota(account == Templates.OPERATOR, limits, clock.nanoTime());
            byAccount.put(account, quota);
        }
        return quota;
    }

    /** The length of the commands that the engine has been given and has not answered. */
    public long bytesInFlight() {
        return bytesInFlight;
    }

    public void onSubmitted(int account, int length) {
        bytesInFlight += length;
        of(account).onSubmitted(length);
    }

    /** The command may be one that another leader took. */
    public void onReleased(int account, int length, boolean hadEffect) {
        bytesInFlight = Math.max(0, bytesInFlight - length);
        AccountQuota quota = byAccount.get(account);
        if (quota != null) {
            quota.onReleased(length, hadEffect);
        }
    }

    /** Commands may be lost with the leadership. */
    public void onLeadershipLost() {
        bytesInFlight = 0;
        byAccount.values().forEach(AccountQuota::forgetInFlight);
    }
}
