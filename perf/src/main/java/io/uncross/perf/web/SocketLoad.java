package io.uncross.perf.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import io.uncross.protocol.UncrossException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A WebSocket client that keeps so many messages under way: it sends the next for each reply. */
final class SocketLoad extends SimpleChannelInboundHandler<TextWebSocketFrame> {
    static final int WINDOW = 1000;
    private static final ByteBuf HEARTBEAT = text("{\"type\":\"heartbeat\"");

    private final CompletableFuture<Boolean> open = new CompletableFuture<>();
    private final ByteBuf expected;
    private final Channel channel;
    private CompletableFuture<Double> result = new CompletableFuture<>();
    private List<byte[]> messages = List.of();
    private boolean batched;
    private long startNanos;
    private long endNanos;
    private long sent;
    private long answered;

    /** Each reply must contain the expected text. */
    SocketLoad(EventLoopGroup threads, URI uri, String token, String expected) {
        this.expected = text(expected);
        WebSocketClientProtocolConfig config = WebSocketClientProtocolConfig.newBuilder()
                .webSocketUri(uri)
                .generateOriginHeader(false)
                .customHeaders(new DefaultHttpHeaders().set(HttpHeaderNames.AUTHORIZATION, "Bearer " + token))
                .build();
        channel = new Bootstrap()
                .group(threads)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel added) {
                        added.pipeline()
                                .addLast(
                                        new HttpClientCodec(),
                                        new HttpObjectAggregator(1 << 16),
                                        new WebSocketClientProtocolHandler(config),
                                        SocketLoad.this);
                    }
                })
                .connect(uri.getHost(), uri.getPort())
                .syncUninterruptibly()
                .channel();
        await(open);
    }

    /**
     * Goes round the messages for a time, and gives the replies a second. A time of zero sends each message once.
     *
     * @param batched whether all that is due after one read leaves in one write. Otherwise each message has its own
     */
    double run(List<byte[]> messages, Duration time, boolean batched) {
        CompletableFuture<Double> rate = new CompletableFuture<>();
        channel.eventLoop().execute(() -> {
            this.messages = messages;
            this.batched = batched;
            result = rate;
            sent = 0;
            answered = 0;
            startNanos = System.nanoTime();
            endNanos = startNanos + time.toNanos();
            for (int i = 0; i < WINDOW; i++) {
                sendNext();
            }
            channel.flush();
            if (!channel.isActive()) {
                fail("the gateway closed the socket");
            }
        });
        return await(rate);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == WebSocketClientProtocolHandler.ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
            open.complete(true);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        channel.flush();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        fail("the gateway closed the socket");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail("the socket failed: " + cause.getMessage());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, TextWebSocketFrame reply) {
        if (ByteBufUtil.equals(
                reply.content(), reply.content().readerIndex(), HEARTBEAT, 0, HEARTBEAT.readableBytes())) {
            return;
        }
        if (ByteBufUtil.indexOf(expected, reply.content()) < 0) {
            fail("the gateway replied " + reply.text());
            return;
        }
        answered++;
        sendNext();
        if (answered == sent) {
            result.complete(answered * 1e9 / (System.nanoTime() - startNanos));
        }
    }

    private void sendNext() {
        if (endNanos == startNanos ? sent < messages.size() : sent < WINDOW || System.nanoTime() - endNanos < 0) {
            var unused = channel.write(
                    new TextWebSocketFrame(Unpooled.wrappedBuffer(messages.get((int) (sent++ % messages.size())))),
                    channel.voidPromise());
            if (!batched) {
                channel.flush();
            }
        }
    }

    private void fail(String why) {
        open.completeExceptionally(UncrossException.failed(why));
        result.completeExceptionally(UncrossException.failed(why));
    }

    private static <T> T await(CompletableFuture<T> step) {
        try {
            return step.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof UncrossException expected ? expected : e;
        }
    }

    private static ByteBuf text(String text) {
        return Unpooled.wrappedBuffer(text.getBytes(UTF_8));
    }
}
