namespace Qsvd.Generators.Lowering;

/// <summary>What an attribute asks of a formula's circuit. <c>MaxNorm</c> is the declared bound, or null to derive one.</summary>
internal sealed record LoweringRequest(long Rows, long Columns, int PrecisionBits, double? MaxNorm);
