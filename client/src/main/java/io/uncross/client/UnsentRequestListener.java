package io.uncross.client;

import io.uncross.protocol.sbe.ErrorCode;

/** A listener that tells the node's refusal of a request from the session's own. */
interface UnsentRequestListener extends SessionListener {
    /** Comes in place of {@link #onAnswer} for a request that was not sent, because the node lacks what it needs. */
    void onNotSent(long request, ErrorCode error, String why);

    /** Tells any listener of such a request. One that knows no difference gets an ordinary answer. */
    static void tell(SessionListener listener, long request, ErrorCode error, String why) {
        if (listener instanceof UnsentRequestListener unsent) {
            unsent.onNotSent(request, error, why);
        } else {
            listener.onAnswer(request, error);
        }
    }
}
