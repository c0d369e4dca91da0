using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Compiling;

/// <summary>
/// The latest compiled oracles of this process. The analyzer has no cache of its own, and finds here what the generator has
/// just made, as it does after an unrelated edit.
/// </summary>
internal sealed class CompilationCache(long capacity)
{
    private readonly object gate = new();
    private Dictionary<MatrixModel, CompiledOracle> recent = [];
    private Dictionary<MatrixModel, CompiledOracle> older = [];
    private long recentWeight;

    /// <summary>Holds a few thousand ordinary oracles, or two with the largest tables.</summary>
    public static CompilationCache Shared { get; } = new(1 << 21);

    public CompiledOracle Compile(MatrixModel matrix, CancellationToken cancellation)
    {
        CompiledOracle? compiled;
        lock (gate)
        {
            if (recent.TryGetValue(matrix, out compiled))
            {
                return compiled;
            }

            older.TryGetValue(matrix, out compiled);
        }

        compiled ??= new OracleCompiler(matrix, cancellation).Compile();
        lock (gate)
        {
            if (recentWeight >= capacity)
            {
                (older, recent, recentWeight) = (recent, [], 0);
            }

            recentWeight +=
                1000 + (32 * (matrix.Entry.Count + matrix.Faults.Conditions.Count)) + matrix.Entry.Tables.Sum(table => table.Count);
            return recent[matrix] = compiled;
        }
    }
}
