package io.uncross.client;

/** Something that happened to the account: a {@link Fill}, {@link OrderUpdate}, {@link Balance}, {@link Position}, {@link LiquidationReport}, {@link DeleveragingReport}, {@link MarginModeChange} or {@link AccountStatus}. A later release may add kinds. */
public interface AccountEvent {}
