package io.uncross.web.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;

/** Counts what a connection has received since its last whole message, which decoders further on are holding. */
public final class PartialInput extends ChannelInboundHandlerAdapter {
    private long bytes;

    /** The counter that {@link HttpConnection} has put before its decoders. */
    public static PartialInput of(Channel channel) {
        return channel.pipeline().get(PartialInput.class);
    }

    /** No decoder keeps more than a message may have. */
    public long bytes() {
        return Math.min(bytes, HttpConnection.MAX_BODY_BYTES);
    }

    public void onMessage() {
        bytes = 0;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object data) {
        bytes += ((ByteBuf) data).readableBytes();
        context.fireChannelRead(data);
    }
}
