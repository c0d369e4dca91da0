using Microsoft.CodeAnalysis;

namespace Qsvd.Generators.Reading.Machine;

/// <summary>
/// Runs both sides of every branch. Execution splits at a test, each side jumps to a target, and landing there merges the
/// variables that differ into selections. Returns, breaks and the arms of <c>?:</c> are all such jumps.
/// </summary>
internal sealed class Flow
{
    private readonly Dictionary<ISymbol, int> slots = new(SymbolEqualityComparer.Default);
    private readonly PathCondition entry;
    private readonly Workbench bench;
    private int jumpsInFlight;

    public Flow(Workbench bench)
    {
        this.bench = bench;
        entry = new PathCondition(bench.Bool(true));
        Current = Start();
    }

    /// <summary>Null where no input gets: after a jump or a throw, or behind a test that is constantly false.</summary>
    public State? Current { get; set; }

    public bool IsReachable => Current is not null;

    /// <summary>A local or parameter. With recursion refused, each has one activation at a time.</summary>
    public Value? this[ISymbol variable]
    {
        get => Current is { } state && slots.TryGetValue(variable, out var slot) && slot < state.Variables.Count
            ? state.Variables[slot]
            : null;
        set
        {
            var slot = slots.TryGetValue(variable, out var known) ? known : slots[variable] = slots.Count;
            Current?.Set(slot, value);
        }
    }

    /// <summary>The state of every input, before any variable is set.</summary>
    public State Start() => new([], entry);

    public Target NewTarget() => new(Current?.Path, jumpsInFlight);

    /// <summary>Goes on where the condition holds, and returns the state where it does not.</summary>
    public State? Split(Number condition)
    {
        var state = Current;
        if (state is null || condition.Is(1))
        {
            return null;
        }

        if (condition.Is(0))
        {
            Current = null;
            return state;
        }

        bench.Spend(state.Variables.Count / 16);
        Current = new State([.. state.Variables], state.Path.And(condition));
        return new State(state.Variables, state.Path.And(!condition));
    }

    public void Jump(Target target, Value? value = null)
    {
        if (Current is not null)
        {
            target.Arrivals.Add((Current, value));
            jumpsInFlight++;
            Current = null;
        }
    }

    /// <summary>Goes on from all that jumped to the target, and returns the value that they brought.</summary>
    /// <param name="target">The target.</param>
    /// <param name="isExpression">Whether the current site is an expression that describes the selections.</param>
    public Value? Land(Target target, bool isExpression = false)
    {
        Jump(target);
        var arrivals = target.Arrivals;
        if (arrivals.Count == 0)
        {
            return null;
        }

        jumpsInFlight -= arrivals.Count;
        var site = bench.Builder.Origin;
        var (state, value) = arrivals[arrivals.Count - 1];
        for (var index = arrivals.Count - 2; index >= 0; index--)
        {
            var (earlier, earlierValue) = arrivals[index];
            (var isEarlier, state.Path) = earlier.Path.Join(state.Path);
            bench.Builder.Origin = isExpression ? site : bench.Builder.OriginOf(isEarlier.Node);
            bench.Spend(1 + (earlier.Variables.Count / 16));
            value = Merge(isEarlier, earlierValue, value);
            for (var slot = 0; slot < earlier.Variables.Count; slot++)
            {
                state.Set(
                    slot, Merge(isEarlier, earlier.Variables[slot], slot < state.Variables.Count ? state.Variables[slot] : null));
            }
        }

        // Unless something jumped past this target, every input that entered arrives here, or has thrown.
        state.Path = jumpsInFlight == target.JumpsInFlight ? target.Path! : state.Path;
        bench.Builder.Origin = site;
        Current = state;
        return value;
    }

    /// <summary>condition ? whenTrue() : whenFalse(), where a side that no input takes is not read.</summary>
    public Value? Branch(Number condition, Func<Value?> whenTrue, Func<Value?> whenFalse, bool isExpression = true)
    {
        var end = NewTarget();
        var otherwise = Split(condition);
        Jump(end, IsReachable ? whenTrue() : null);
        Current = otherwise;
        Jump(end, IsReachable ? whenFalse() : null);
        return Land(end, isExpression);
    }

    /// <summary>left &amp;&amp; right(), or left || right().</summary>
    public Number ShortCircuit(Number left, bool isAnd, Func<Number> right) =>
        (Number?)(isAnd ? Branch(left, right, () => bench.Bool(false)) : Branch(left, () => bench.Bool(true), right)) ?? left;

    /// <summary>Drops the locals and parameters of a method that has returned, so that no later branch merges them.</summary>
    public void Forget(IEnumerable<ISymbol> variables)
    {
        foreach (var variable in variables)
        {
            this[variable] = null;
        }
    }

    /// <summary>A variable that only one side assigned is read only where that side was taken.</summary>
    private Value? Merge(Number condition, Value? whenTrue, Value? whenFalse) =>
        whenTrue is null || whenFalse is null ? whenTrue ?? whenFalse : bench.Select(condition, whenTrue, whenFalse);

    /// <summary>The variables of the inputs that follow one path.</summary>
    internal sealed class State(List<Value?> variables, PathCondition path)
    {
        public List<Value?> Variables { get; } = variables;

        public PathCondition Path { get; set; } = path;

        public void Set(int slot, Value? value)
        {
            while (Variables.Count <= slot)
            {
                Variables.Add(null);
            }

            Variables[slot] = value;
        }
    }

    /// <summary>A place to jump to, with the path and the number of jumps in flight when its construct began.</summary>
    internal sealed record Target(PathCondition? Path, int JumpsInFlight)
    {
        public List<(State State, Value? Value)> Arrivals { get; } = [];
    }
}
