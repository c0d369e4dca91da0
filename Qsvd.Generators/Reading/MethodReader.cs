using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Qsvd.Generators.Formulas;
using Qsvd.Generators.Reading.Library;
using Qsvd.Generators.Reading.Machine;

namespace Qsvd.Generators.Reading;

/// <summary>
/// Runs a method on symbolic values, so that what it computes is left as nodes. Each part of this class is an allow-list of
/// operations: one that no case names is refused.
/// </summary>
internal sealed partial class MethodReader
{
    private readonly ProjectSource source;
    private readonly Workbench bench;
    private readonly Flow flow;
    private readonly ComplexArithmetic complex;
    private readonly StandardLibrary library;
    private readonly RealQuotients quotients;
    private int depth;

    public MethodReader(ProjectSource source, Workbench bench, ComplexArithmetic complex, RealQuotients quotients)
    {
        (this.source, this.bench, this.complex, this.quotients) = (source, bench, complex, quotients);
        flow = bench.Flow;
        library = new StandardLibrary(bench, complex);
    }

    private Operators Operators => library.Operators;

    private Number EvaluateNumber(IOperation operation) => (Number)Evaluate(operation);

    private Value Evaluate(IOperation operation)
    {
        if (!flow.IsReachable)
        {
            return bench.Default(operation.Type);
        }

        if (operation.ConstantValue is { HasValue: true, Value: { } constant } && operation.Type.AsScalar() is { } scalar)
        {
            quotients.NoteConstant(operation);
            return bench.Constant(Types.ToScalar(constant, scalar));
        }

        using var level = Enter(operation);
        if (operation.Type is { SpecialType: not SpecialType.System_Void } type && !type.IsSupported() && !IsThrow(operation))
        {
            throw Advice.ForType(operation, type);
        }

        return EvaluateExpression(operation)
            ?? (flow.IsReachable ? throw Advice.ForConstruct(operation) : bench.Default(operation.Type));
    }

    private static bool IsThrow(IOperation operation) =>
        operation is IThrowOperation or IConversionOperation { Operand: IThrowOperation };

    /// <summary>
    /// Makes an operation the site of what is built until the result is disposed, and counts it against the limits.
    /// </summary>
    private Level Enter(IOperation operation)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var level = new Level(this, bench.Builder.Origin, depth);
        bench.Site = operation.Syntax;
        bench.Spend(1);
        var isLeaf = operation is ILocalReferenceOperation or IParameterReferenceOperation;
        if (!operation.IsImplicit && !isLeaf && operation is not IBlockOperation && ++depth > Limits.Nesting)
        {
            throw RefusalException.TooDeep(operation.Syntax);
        }

        return level;
    }

    private readonly struct Level(MethodReader reader, int origin, int depth) : IDisposable
    {
        public void Dispose() => (reader.bench.Builder.Origin, reader.depth) = (origin, depth);
    }
}
