package io.uncross.client;

import io.uncross.protocol.session.VerifyingKey;
import org.jspecify.annotations.Nullable;

/**
 * Decides which nodes a session talks to. A node that cannot encrypt looks the same as somebody on the way who wants to
 * read the session, so it is accepted only if the options say so.
 */
final class NodeTrust {
    private final @Nullable VerifyingKey pinned;
    private final boolean allowsUnencrypted;
    private boolean fallbackDue;

    NodeTrust(SessionOptions options) {
        pinned = options.nodeKey;
        allowsUnencrypted = options.allowUnencrypted && pinned == null;
    }

    /** Why a node that has proved this key is not the right one, or null. */
    @Nullable
    String objectionTo(VerifyingKey nodeKey) {
        return pinned == null || pinned.equals(nodeKey)
                ? null
                : "has the key " + nodeKey + ", not the pinned key " + pinned;
    }

    /** Why a node that refused to encrypt is not used, or null if the next logon is to do without. */
    @Nullable
    String onEncryptionRefused() {
        fallbackDue = allowsUnencrypted;
        if (allowsUnencrypted) {
            return null;
        }
        return "does not encrypt: it is of the first release, or somebody on the way is posing as one. "
                + (pinned == null
                        ? "Upgrade the node. To connect without encryption, which uncross web cannot, give --allow-unencrypted or SessionOptions.allowUnencrypted"
                        : "It cannot prove the pinned key");
    }

    /** Whether this logon goes unencrypted. The one after it asks for encryption again. */
    boolean takeFallback() {
        boolean due = fallbackDue;
        fallbackDue = false;
        return due;
    }
}
