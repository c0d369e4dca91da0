using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Lowering;

/// <summary>Turns a formula into a fixed-point program.</summary>
internal static class Lowerer
{
    public static LoweringResult Lower(Formula formula, LoweringRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new LoweringFailure(formula.Real, $"formulas of {request.Rows} rows have no circuit yet", "Use a stored matrix.");
    }
}
