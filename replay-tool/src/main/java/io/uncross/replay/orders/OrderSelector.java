package io.uncross.replay.orders;

import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;

/**
 * Names the orders that are asked for: by an account and a cid, by an id, or by a hash.
 *
 * @param account empty for any
 * @param cid empty unless that names them
 * @param id 0 unless that names it
 * @param hash 0x and 64 hex digits in lower case; empty unless that names it
 */
public record OrderSelector(String account, String cid, long id, String hash) {
    public static OrderSelector byCid(String account, String cid) {
        return new OrderSelector(account, cid, 0, "");
    }

    /** A cid can be used again, so the whole journal is searched for it. */
    boolean namesOneOrder() {
        return cid.isEmpty();
    }

    boolean matches(TrackedOrder order, Directory names) {
        if (!account.isEmpty() && names.accountId(account) != order.account()) {
            return false;
        }
        return hash.isEmpty() ? matches(order.id(), order.cid()) : hash.equals(names.orderHash(order.id()));
    }

    boolean matches(long orderId, String orderCid) {
        return cid.isEmpty() ? id != 0 && orderId == id : cid.equals(orderCid);
    }

    String describe() {
        String owner = account.isEmpty() ? "" : " of " + InputException.quote(account);
        if (!cid.isEmpty()) {
            return "order" + owner + " with the cid " + InputException.quote(cid);
        }
        return "order" + owner + (hash.isEmpty() ? " with the id " + id : " with the hash " + hash);
    }
}
