namespace Qsvd.Generators.Reading.Machine;

/// <summary>The tests that must all hold for execution to reach a point. Paths share their beginnings.</summary>
internal sealed class PathCondition
{
    private readonly PathCondition? parent;
    private readonly Number test;
    private readonly int depth;
    private Number? whole;

    /// <summary>The path of a method's entry.</summary>
    public PathCondition(Number always) => whole = test = always;

    private PathCondition(PathCondition parent, Number test) => (this.parent, this.test, depth) = (parent, test, parent.depth + 1);

    /// <summary>All the tests as one bool.</summary>
    public Number Whole
    {
        get
        {
            var missing = new Stack<PathCondition>();
            for (var path = this; path.whole is null; path = path.parent!)
            {
                missing.Push(path);
            }

            foreach (var path in missing)
            {
                path.whole = path.parent!.whole! & path.test;
            }

            return whole!;
        }
    }

    public PathCondition And(Number condition) => new(this, condition);

    /// <summary>The tests that this path does not share with <paramref name="other"/>, as one bool.</summary>
    public Number Beyond(PathCondition other)
    {
        var shared = SharedWith(other);
        return shared == this ? test.Like(1) : All(TestsAfter(shared));
    }

    /// <summary>For two paths that exclude each other: a bool that tells this from the other, and the path of either.</summary>
    public (Number IsThis, PathCondition Either) Join(PathCondition other)
    {
        var shared = SharedWith(other);
        var (mine, theirs) = (TestsAfter(shared), other.TestsAfter(shared));
        var forkHere = mine.Count > 0 && theirs.Count > 0 && mine.Peek() == !theirs.Peek();
        return (
            forkHere ? mine.Peek() : All(mine),
            forkHere && mine.Count == 1 && theirs.Count == 1 ? shared : shared.And(All(mine) | All(theirs)));
    }

    private Number All(Stack<Number> tests) => tests.Aggregate(test.Like(1), (all, next) => all & next);

    private PathCondition SharedWith(PathCondition other)
    {
        var path = this;
        while (path != other)
        {
            (path, other) = path.depth > other.depth ? (path.parent!, other) : (path, other.parent!);
        }

        return path;
    }

    private Stack<Number> TestsAfter(PathCondition shared)
    {
        var tests = new Stack<Number>();
        for (var path = this; path != shared; path = path.parent!)
        {
            tests.Push(path.test);
        }

        return tests;
    }
}
