package io.uncross.client;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.session.VerifyingKey;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link CommandSession} for a gateway whose trader keeps the key. It connects only when it is told to, and each
 * connection waits for the trader's signature. It is public for the web gateway, and is no part of the promised API.
 */
public final class RelayedSession {
    private final RemoteSigner signer;
    private final CommandSession commands;

    /** It takes the options for its own. */
    public RelayedSession(
            Connector connector,
            SessionOptions options,
            VerifyingKey key,
            OutputStream answers,
            SessionListener listener) {
        signer = new RemoteSigner(key);
        options.signer = signer;
        commands = new CommandSession(connector, options, answers, listener);
    }

    /** Connects to the node that the feed has found. After a lost connection this resumes the stream. */
    public void connect(RelayedFeed feed) {
        commands.session().supervisor().startAt(feed.session().supervisor());
        signer.connect();
    }

    /** Whether it has no connection, and will make none until it is told to. */
    public boolean isIdle() {
        return !signer.wantsConnection();
    }

    public String whyDisconnected() {
        return signer.whyDisconnected();
    }

    /** What the trader is to sign, from the node's hello until the signature has come. */
    public byte @Nullable [] bytesToSign() {
        return signer.bytesToSign();
    }

    /** Sends the logon to the node. Returns false, and goes on waiting, if the signature is not the key's. */
    public boolean sign(byte[] signature) {
        return signer.sign(signature);
    }

    /** For how long the node has been silent. Since a new connection needs a new signature, the caller decides when to give up. */
    public long silentNanos() {
        return commands.session().supervisor().silentNanos();
    }

    /** Drops the connection, and keeps the requests that have no answer. */
    public void disconnect(String why) {
        commands.session().supervisor().disconnect(why);
    }

    public boolean isConnected() {
        return commands.session().isConnected();
    }

    public int account() {
        return commands.session().account();
    }

    public KeyScope scope() {
        return signer.scope();
    }

    /** The sequence in the journal up to which all reports have come. */
    public long position() {
        return commands.session().position();
    }

    public Directory directory() {
        return commands.directory();
    }

    public CommandSession commands() {
        return commands;
    }
}
