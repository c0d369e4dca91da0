using Qsvd.QdkCheck;

if (args is not [var folder])
{
    Console.Error.WriteLine("usage: Qsvd.QdkCheck FOLDER\nWrites exports, and in claims.json what check.mjs must find in them.");
    return 2;
}

var claims = new ClaimFolder(folder);
GateClaims.AddTo(claims);
OracleClaims.AddTo(claims);
PipelineClaims.AddTo(claims);
claims.Save();
return 0;
