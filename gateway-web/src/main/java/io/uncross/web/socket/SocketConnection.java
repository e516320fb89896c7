package io.uncross.web.socket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.uncross.web.http.ChannelClosing;
import io.uncross.web.http.HttpConnection;
import io.uncross.web.http.PartialInput;
import io.uncross.web.http.Visitor;
import io.uncross.web.json.Topic;
import java.util.function.Function;

/**
 * One WebSocket's frames. What is sent in one turn of the gateway's loop leaves in one write. A peer that reads too slowly is
 * dropped, and one that sends too fast is not read for a while.
 */
public final class SocketConnection extends SimpleChannelInboundHandler<WebSocketFrame>
        implements Visitor.OpenConnection, Topic.TopicReader {
    /** A socket that has more than this to send for {@link #SLOW_NANOS} is dropped. */
    private static final WriteBufferWaterMark BEHIND = new WriteBufferWaterMark(128 * 1024, 256 * 1024);

    private static final long SLOW_NANOS = SECONDS.toNanos(5);
    private static final long MAX_BACKLOG = 16 << 20;
    private static final char REPLACEMENT = 0xFFFD;

    /** What speaks on a socket. */
    public interface SocketListener {
        void onText(String message);

        /** Whether to read no more for now. */
        default boolean isBusy() {
            return false;
        }

        /** A ping or a pong, which the socket answers by itself. */
        default void onControlFrame() {}

        default void onClosed() {}
    }

    private final Channel channel;
    private final Visitor visitor;
    private final SocketListener listener;
    private final PartialInput input;
    private final Runnable flush = this::flush;
    private boolean flushDue;
    private boolean closing;
    private long keptUpNanos = System.nanoTime();

    private SocketConnection(Channel channel, Visitor visitor, Function<SocketConnection, SocketListener> protocol) {
        this.channel = channel;
        this.visitor = visitor;
        input = PartialInput.of(channel);
        listener = protocol.apply(this);
    }

    /** Takes over a channel whose handshake has been sent. */
    public static void install(Channel channel, Visitor visitor, Function<SocketConnection, SocketListener> protocol) {
        channel.config().setWriteBufferWaterMark(BEHIND);
        SocketConnection connection = new SocketConnection(channel, visitor, protocol);
        visitor.add(connection);
        channel.pipeline().addLast(new WebSocketFrameAggregator(HttpConnection.MAX_BODY_BYTES), connection);
    }

    /** The protocol that sends each message back, against which orders are measured. */
    public static SocketListener echo(SocketConnection socket) {
        return message -> socket.send(message.getBytes(UTF_8));
    }

    @Override
    public void send(byte[] message) {
        write(new TextWebSocketFrame(Unpooled.wrappedBuffer(message)));
    }

    @Override
    public boolean isWebSocket() {
        return true;
    }

    @Override
    public boolean isIdle() {
        return false;
    }

    @Override
    public long heldBytes() {
        return backlog() + input.bytes();
    }

    @Override
    public void onTick(long nowNanos) {
        if (channel.isWritable() && !closing) {
            keptUpNanos = nowNanos;
        }
        if (nowNanos - keptUpNanos > SLOW_NANOS) {
            drop();
        } else {
            pace();
        }
    }

    @Override
    public void drop() {
        closing = true;
        ChannelClosing.abort(channel);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (channel.isWritable() && !closing) {
            keptUpNanos = System.nanoTime();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        pace();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof TooLongFrameException) {
            close(new CloseWebSocketFrame(WebSocketCloseStatus.MESSAGE_TOO_BIG));
        } else {
            ChannelClosing.abortOn(cause, channel);
        }
    }

    /** Called when the channel closes. */
    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        closing = true;
        visitor.remove(this);
        listener.onClosed();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        if (frame instanceof TextWebSocketFrame) {
            input.onMessage();
        }
        if (closing) {
            return;
        }
        if (frame instanceof TextWebSocketFrame text) {
            onText(text);
        } else if (frame instanceof CloseWebSocketFrame goodbye) {
            close(goodbye.retain());
        } else if (frame instanceof BinaryWebSocketFrame) {
            close(new CloseWebSocketFrame(
                    WebSocketCloseStatus.INVALID_MESSAGE_TYPE, "messages are JSON in text frames"));
        } else {
            listener.onControlFrame();
            if (frame instanceof PingWebSocketFrame) {
                write(new PongWebSocketFrame(Unpooled.wrappedBuffer(ByteBufUtil.getBytes(frame.content()))));
            }
        }
    }

    Visitor visitor() {
        return visitor;
    }

    /** Decoding puts U+FFFD for what is not UTF-8, so only a text that has one needs a closer look. */
    private void onText(TextWebSocketFrame frame) {
        String text = frame.text();
        if (text.indexOf(REPLACEMENT) < 0 || ByteBufUtil.isText(frame.content(), UTF_8)) {
            listener.onText(text);
        } else {
            close(new CloseWebSocketFrame(WebSocketCloseStatus.INVALID_PAYLOAD_DATA));
        }
    }

    private void write(WebSocketFrame frame) {
        if (backlog() > MAX_BACKLOG) {
            drop();
        }
        if (closing) {
            frame.release();
            return;
        }
        var unused = channel.write(frame, channel.voidPromise());
        if (!flushDue) {
            flushDue = true;
            channel.eventLoop().execute(flush);
        }
    }

    private long backlog() {
        return channel.isWritable() || !channel.isActive() ? 0 : channel.bytesBeforeWritable() + BEHIND.low();
    }

    private void flush() {
        flushDue = false;
        channel.flush();
        pace();
    }

    private void pace() {

        channel.config().setAutoRead(!listener.isBusy());
    }

    private void close(CloseWebSocketFrame goodbye) {
        closing = true;
        var unused = channel.writeAndFlush(goodbye).addListener(ChannelFutureListener.CLOSE);
    }
}
