
namespace Qsvd.Generators.Lowering;

/// <summary>Ends an attempt at lowering, on the term that is being worked on.</summary>
/// <param name="reason">A clause with no capital and no full stop.</param>
/// <param name="wayOut">What to change: a whole sentence.</param>
internal sealed class LoweringException(string reason, string wayOut) : Exception(reason)
{
    public string WayOut => wayOut;
}
