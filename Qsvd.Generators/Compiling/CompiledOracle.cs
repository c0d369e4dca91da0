using Qsvd.Generators.Analysis.Sampling;
using Qsvd.Generators.Diagnostics;

namespace Qsvd.Generators.Compiling;

/// <summary>An oracle's circuit, or the error that it has instead.</summary>
internal abstract record CompiledOracle;

internal sealed record FailedOracle(Finding Error) : CompiledOracle;

/// <summary>An oracle that has a circuit.</summary>
/// <param name="Body">The statements that write the circuit.</param>
/// <param name="MaxNorm">A bound on ‖A‖max.</param>
/// <param name="EntryError">A bound on any entry's distance from the formula.</param>
/// <param name="EntryScale">The value of the entry register's lowest bit.</param>
/// <param name="EntryBits">The width of an entry's real part.</param>
/// <param name="Peak">The largest entry that was seen.</param>
/// <param name="UnstableJumps">The nodes that can fall the other way than in C#.</param>
/// <param name="OnlySampled">What was neither proved nor checked on every entry.</param>
internal sealed record LoweredOracle(
    string Body,
    double MaxNorm,
    double EntryError,
    double EntryScale,
    int EntryBits,
    Peak Peak,
    IReadOnlyList<int> UnstableJumps,
    IReadOnlyList<string> OnlySampled) : CompiledOracle;
