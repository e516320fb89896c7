package io.uncross.web.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.CodecException;
import io.uncross.protocol.OutOfMemory;
import java.io.IOException;
import org.slf4j.LoggerFactory;

/** Ends connections that have failed or fallen behind. */
public final class ChannelClosing {
    private ChannelClosing() {}

    /** Closes it below TLS, which would first wait to send its own goodbye. */
    public static void abort(Channel channel) {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        var unused = first == null ? channel.close() : first.close();
    }

    /** What a peer can cause, by vanishing or by sending nonsense, is not worth a line in the log. */
    public static void abortOn(Throwable cause, Channel channel) {
        OutOfMemory.exitIfCauseOf(cause);
        if (!(cause instanceof IOException || cause instanceof CodecException)) {
            LoggerFactory.getLogger(ChannelClosing.class).error("a connection failed", cause);
        }
        abort(channel);
    }
}
