namespace Qsvd;

/// <summary>The options of <c>Exponentiate</c>.</summary>
public sealed record EvolutionOptions : PipelineOptions
{
    /// <summary>The number of steps; by default as many as the tolerance needs.</summary>
    public BigInteger? Steps
    {
        get;
        init
        {
            Require.That(value is null || (value >= 1 && (double)value <= 1e100), value, "from 1 to 1e100", nameof(Steps));
            field = value;
        }
    }
}
