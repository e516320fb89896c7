package io.uncross.web.http;

import static java.net.HttpURLConnection.HTTP_ENTITY_TOO_LARGE;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.uncross.web.json.ApiException;
import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection while it speaks HTTP. It serves a request only when the response before it has been written. */
public final class HttpConnection extends SimpleChannelInboundHandler<FullHttpRequest>
        implements Visitor.OpenConnection {
    /** Of a request's body, and of a WebSocket's message. A batch of 1,000 orders fits. */
    public static final int MAX_BODY_BYTES = 256 * 1024;

    private static final int MAX_PIPELINED = 32;
    private static final long FIRST_REQUEST_NANOS = SECONDS.toNanos(10);
    private static final long NEXT_REQUEST_NANOS = SECONDS.toNanos(60);
    private static final long READING_NANOS = SECONDS.toNanos(10);

    private final Channel channel;
    private final Visitor visitor;
    private final RequestRouter router;
    private final PartialInput input = new PartialInput();
    private final ArrayDeque<FullHttpRequest> queued = new ArrayDeque<>();
    private HttpPhase phase = HttpPhase.AWAITING_REQUEST;
    private long deadlineNanos = System.nanoTime() + FIRST_REQUEST_NANOS;
    private long responseBytes;

    private enum HttpPhase {
        AWAITING_REQUEST,
        SERVING,
        WRITING,
        DISCARDING
    }

    private HttpConnection(Channel channel, Visitor visitor, RequestRouter router) {
        this.channel = channel;
        this.visitor = visitor;
        this.router = router;
    }

    /** Makes a new channel speak HTTP. */
    public static void install(Channel channel, Visitor visitor, RequestRouter router) {
        HttpConnection connection = new HttpConnection(channel, visitor, router);
        visitor.add(connection);
        channel.pipeline()
                .addLast(connection.input, new HttpServerCodec(), connection.new BodyAggregator(), connection);
    }

    @Override
    public boolean isWebSocket() {
        return false;
    }

    @Override
    public boolean isIdle() {
        return phase == HttpPhase.AWAITING_REQUEST || phase == HttpPhase.DISCARDING;
    }

    @Override
    public long heldBytes() {
        return input.bytes() + queuedBytes() + (phase == HttpPhase.WRITING ? responseBytes : 0);
    }

    @Override
    public void onTick(long nowNanos) {
        if (phase != HttpPhase.SERVING && nowNanos - deadlineNanos > 0) {
            drop();
        }
    }

    @Override
    public void drop() {
        ChannelClosing.abort(channel);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        ChannelClosing.abortOn(cause, channel);
    }

    /** Also called when the channel closes. */
    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        visitor.remove(this);
        while (!queued.isEmpty()) {
            queued.remove().release();
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        if (phase == HttpPhase.DISCARDING) {
            return;
        }
        input.onMessage();
        queued.add(request.retain());
        if (queued.size() > MAX_PIPELINED || queuedBytes() > MAX_BODY_BYTES) {
            drop();
        } else {
            serveNext();
        }
    }

    private int queuedBytes() {
        return queued.stream()
                .mapToInt(waiting -> waiting.content().readableBytes())
                .sum();
    }

    private void serveNext() {
        if (phase != HttpPhase.AWAITING_REQUEST || queued.isEmpty() || !channel.isActive()) {
            return;
        }
        FullHttpRequest request = queued.remove();
        phase = HttpPhase.SERVING;
        try {
            if (request.decoderResult().isFailure()) {
                refuseAndClose(unreadable(request.decoderResult().cause()));
            } else if (router.isUpgrade(request)) {
                upgrade(request);
            } else {
                var unused = router.serve(request, ByteBufUtil.getBytes(request.content()), visitor)
                        .exceptionally(HttpReply::failure)
                        .thenAcceptAsync(reply -> respond(request, reply), channel.eventLoop());
            }
        } catch (RuntimeException e) {
            respond(request, HttpReply.failure(e));
        } finally {
            request.release();
        }
    }

    private void upgrade(FullHttpRequest request) {
        Consumer<Channel> takeOver = router.admitSocket(request, visitor);
        if (!"13".equals(request.headers().get(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
            throw ApiException.invalid("the WebSocket's version must be 13");
        }
        try {
            var unused = new WebSocketServerHandshaker13(request.uri(), null, false, MAX_BODY_BYTES)
                    .handshake(channel, request);
        } catch (WebSocketHandshakeException e) {
            throw ApiException.invalid(String.valueOf(e.getMessage()));
        }
        channel.pipeline().remove(this);
        takeOver.accept(channel);
    }

    private void respond(HttpRequest request, HttpReply reply) {
        FullHttpResponse response = reply.toResponse();
        boolean keepAlive = HttpUtil.isKeepAlive(request);
        response.headers()
                .set(HttpHeaderNames.CONNECTION, keepAlive ? HttpHeaderValues.KEEP_ALIVE : HttpHeaderValues.CLOSE);
        router.origins().addCorsHeaders(request.headers(), response.headers());
        responseBytes = response.content().readableBytes();
        enter(HttpPhase.WRITING, READING_NANOS);
        var unused = channel.writeAndFlush(response)
                .addListener(keepAlive ? written -> onWritten() : ChannelFutureListener.CLOSE);
    }

    /** The next request waits for a turn of its own, since a write may complete at once. */
    private void onWritten() {
        if (phase == HttpPhase.WRITING) {
            enter(HttpPhase.AWAITING_REQUEST, NEXT_REQUEST_NANOS);
            if (!queued.isEmpty()) {
                channel.eventLoop().execute(this::serveNext);
            }
        }
    }

    /** It reads on for a while, since a client that is still sending would not see the response of a closed connection. */
    private void refuseAndClose(ApiException why) {
        if (phase != HttpPhase.DISCARDING) {
            FullHttpResponse response =
                    HttpReply.failure(why).header("Connection", "close").toResponse();
            enter(HttpPhase.DISCARDING, READING_NANOS);
            var unused = channel.writeAndFlush(response).addListener(written -> endOutput());
        }
    }

    private void endOutput() {
        var unused = ((SocketChannel) channel).shutdownOutput();
    }

    private void enter(HttpPhase next, long allowedNanos) {
        phase = next;
        deadlineNanos = System.nanoTime() + allowedNanos;
    }

    private static ApiException unreadable(Throwable cause) {
        return cause instanceof TooLongFrameException
                ? new ApiException(
                        HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE.code(),
                        "too_large",
                        "the address or the headers are too long")
                : ApiException.invalid("the request is not valid HTTP");
    }

    /** Gathers a body, and says in JSON when it is too long. */
    private final class BodyAggregator extends HttpObjectAggregator {
        BodyAggregator() {
            super(MAX_BODY_BYTES);
        }

        @Override
        protected @Nullable Object newContinueResponse(HttpMessage start, int maxLength, ChannelPipeline pipeline) {
            return isContentLengthInvalid(start, maxLength)
                    ? null
                    : super.newContinueResponse(start, maxLength, pipeline);
        }

        @Override
        protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
            if (isIdle()) {
                refuseAndClose(new ApiException(
                        HTTP_ENTITY_TOO_LARGE, "too_large", "a body has at most " + MAX_BODY_BYTES + " bytes"));
            } else {
                drop(); // The response would be taken for that of the request before.
            }
        }
    }
}
