package io.uncross.protocol.session;

/** Numbers and protects the batches of one direction of a connection. One end seals with it, and the other opens. */
public interface BatchSealer {
    /** What follows the payload: a sequence of 8 bytes and a tag of 16. */
    int TRAILER_LENGTH = 24;

    /** Whether it hides the payload, as well as authenticating it. */
    boolean encrypts();

    /** Turns the payload at the start of the array into the next batch. The array has room for the trailer. */
    void seal(byte[] batch, int payloadLength);

    /** Judges a batch. Only the next one moves the sequence on, and leaves its payload where the batch began. */
    BatchStatus open(byte[] batch, int offset, int length);
}
