using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Qsvd.Generators.Reading.Library;
using Qsvd.Generators.Reading.Machine;

namespace Qsvd.Generators.Reading;

// Calls: helpers are inlined, and methods of .NET go to the library.
internal sealed partial class MethodReader
{
    private Frame frame = null!;

    /// <summary>Runs a static method or local function of the project on values for its parameters.</summary>
    public Value Inline(IMethodSymbol method, IReadOnlyList<Value?> arguments)
    {
        method = method.PartialImplementationPart ?? method;
        var body = CheckInlinable(method);
        return InFrame(method, body, () =>
        {
            foreach (var parameter in method.Parameters)
            {
                if (arguments[parameter.Ordinal] is { } argument)
                {
                    Set(parameter, argument);
                }
            }

            Execute(body.Operation);
            return flow.IsReachable && !method.ReturnsVoid ? throw Advice.ForConstruct(body.Operation!) : null;
        }) ?? bench.Default(method.ReturnType);
    }

    private Value? InFrame(ISymbol member, SourceBody body, Func<Value?> run)
    {
        frame = new Frame(frame, member, body, flow.NewTarget());
        flow.Jump(frame.Exit, run());
        var value = flow.Land(frame.Exit);
        flow.Forget(frame.Variables.Where(variable => SymbolEqualityComparer.Default.Equals(variable.ContainingSymbol, member)));
        frame = frame.Caller!;
        return value;
    }

    private IEnumerable<ISymbol> MembersInProgress()
    {
        for (var caller = frame; caller is not null; caller = caller.Caller)
        {
            yield return caller.Member;
        }
    }

    private SourceBody CheckInlinable(IMethodSymbol method)
    {
        if (MembersInProgress().Contains(method, SymbolEqualityComparer.Default))
        {
            throw bench.Unsupported($"{method.Name} is recursive", Advice.ConstantBound);
        }

        if (method.IsGenericMethod || method.ContainingType.IsGenericType)
        {
            throw bench.Unsupported($"{method.Name} is generic", "Write it for the type that the formula uses");
        }

        var isPlain = !method.IsAsync && !method.IsConditional && method.RefKind == RefKind.None;
        return isPlain && source.BodyOf(method) is { Operation: not null } body
            ? body
            : throw bench.Unsupported(
                $"{method.Name} has no body, returns a reference, or is async or conditional", "Call a plain static method");
    }

    private Value? EvaluateCall(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (source.Declares(method) && (method.IsStatic || method.MethodKind == MethodKind.LocalFunction))
        {
            return CallHelper(call);
        }

        if (call is { Instance.Type: IArrayTypeSymbol, TargetMethod.Name: "GetLength", Arguments: [var dimension] })
        {
            var lengths = bench.Arrays.NotNull(Evaluate(call.Instance)).Lengths;
            var index = bench.Arrays.Checked(EvaluateNumber(dimension.Value), bench.Int(lengths.Count));
            return bench.Arrays.Read(bench.Arrays.Of([.. lengths], [lengths.Count]), [index]);
        }

        return StandardLibrary.Covers(method.ContainingType) ? CallLibrary(call) : throw Advice.ForMember(call, method, source);
    }

    private Value CallHelper(IInvocationOperation call)
    {
        var method = call.TargetMethod.PartialImplementationPart ?? call.TargetMethod;
        var values = new Value?[method.Parameters.Length];
        var places = new List<(IParameterSymbol Parameter, Place Place)>();
        foreach (var argument in call.Arguments)
        {
            var parameter = method.Parameters[argument.Parameter!.Ordinal];
            var place = parameter.RefKind switch
            {
                RefKind.None => null,
                RefKind.Ref or RefKind.Out => PlaceOf(argument.Value),
                _ => TryPlaceOf(argument.Value),
            };
            if (place is null || argument.Value is IDiscardOperation)
            {
                values[parameter.Ordinal] = place?.Read() ?? Evaluate(argument.Value);
            }
            else
            {
                places.Add((parameter, place));
            }
        }

        // Bound only now, since an argument may itself call this helper.
        places.ForEach(alias => aliases[alias.Parameter] = alias.Place);
        var result = Inline(method, values);
        places.ForEach(alias => aliases.Remove(alias.Parameter));
        return result;
    }

    private Value CallLibrary(IInvocationOperation call)
    {
        Value[] instance = call.Instance is null ? [] : [Evaluate(call.Instance)];
        var output = call.Arguments.FirstOrDefault(argument => argument.Parameter?.RefKind == RefKind.Out);
        var inputs = EvaluateArguments(output is null ? call.Arguments : call.Arguments.Remove(output));
        var result = library.Call(call.TargetMethod, [.. instance, .. inputs])
            ?? throw Advice.ForMember(call, call.TargetMethod, source);
        if (output is not null)
        {
            var pair = ((TupleValue)result).Items;
            PlaceOf(output.Value).Write(pair[1]);
            result = pair[0];
        }

        return Coerce(result, call.Type);
    }

    /// <summary>Evaluates arguments in the order written, and returns them in the order of the parameters.</summary>
    private Value[] EvaluateArguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var values = new Value[arguments.Length];
        foreach (var argument in arguments)
        {
            values[argument.Parameter!.Ordinal] = Evaluate(argument.Value);
        }

        return values;
    }

    /// <summary>A method, getter or initializer that is being read.</summary>
    private sealed record Frame(Frame? Caller, ISymbol Member, SourceBody Body, Flow.Target Exit)
    {
        public HashSet<ISymbol> Variables { get; } = new(SymbolEqualityComparer.Default);
    }
}
